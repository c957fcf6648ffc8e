import { testContract } from 'keelson/testing';
import { describe, expect, it } from 'vitest';
import { ADMIN_PASSWORD, PASSWORD, PNG } from './rig/counter.js';
import { openShop } from './rig/shop.js';

describe('the shop', () => {
  it('keeps to its contract, and answers every operation', { timeout: 180_000 }, async () => {
    const shop = await openShop();
    const customer = await shop.customer();
    await expect.poll(async () => (await customer.getMyAvatar()).status, { timeout: 30_000 }).toBe(200);
    await shop.admin.updateUser({ path: { user_id: customer.user.id }, body: { role: 'admin' } });
    const path = { product_id: (await shop.product()).id };
    await shop.admin.putProductImage({ path, contentType: 'image/png', body: PNG });

    const report = await testContract(shop.app, {
      seed: 1,
      runs: 5,
      auth: { oauth: customer.token },
      prepare: {
        register: ({ body }) => void Object.assign(body, { password: PASSWORD }),
        login: ({ body }) => void Object.assign(body, { username: 'admin', password: ADMIN_PASSWORD }),
        getProductImage: (request) => ({ ...request, path }),
        putProductImage: (request) => ({ ...request, contentType: 'image/png', body: PNG }),
      },
    });
    expect(report.operations.filter(({ reached }) => !reached)).toEqual([]);
  });
});
