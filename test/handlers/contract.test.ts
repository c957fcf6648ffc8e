import { testContract } from 'keelson/testing';
import { describe, expect, it } from 'vitest';
import { ADMIN_PASSWORD, PASSWORD } from './rig/counter.js';
import { openShop } from './rig/shop.js';

describe('the shop', () => {
  it('keeps to its contract, and answers every operation', { timeout: 180_000 }, async () => {
    const shop = await openShop();
    const customer = await shop.customer();
    await expect.poll(async () => (await customer.getMyAvatar()).status, { timeout: 30_000 }).toBe(200);
    await shop.admin.updateUser({ path: { user_id: customer.user.id }, body: { role: 'admin' } });

    const report = await testContract(shop.app, {
      seed: 1,
      runs: 5,
      auth: { oauth: customer.token },
      prepare: {
        register: ({ body }) => void Object.assign(body, { password: PASSWORD }),
        login: ({ body }) => void Object.assign(body, { username: 'admin', password: ADMIN_PASSWORD }),
      },
    });
    expect(report.operations.filter(({ reached }) => !reached)).toEqual([]);
  });
});
