import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { Sqlite } from '../../../handlers/storage/sqlite-library.js';
import { backend } from '../rig/backend.js';
import { bodyOf, PASSWORD, PNG } from '../rig/counter.js';
import { openShop } from '../rig/shop.js';

const FIXTURES = fileURLToPath(new URL('fixtures/', import.meta.url));

function restore(release: string, url: string) {
  const input = readFileSync(`${FIXTURES}${release}/${backend.name}.sql`, 'utf8');
  if (backend.name === 'sqlite') new Sqlite(url.slice('sqlite:'.length)).exec(input).close();
  else execFileSync('psql', ['--quiet', '--set=ON_ERROR_STOP=1', url], { input });
}

// Each folder has dumps of what that release stored. Add one with each migration, and never change an old one.
describe.each(readdirSync(FIXTURES))('a database made by release %s', (release) => {
  it('opens with all that it held, and takes more', async () => {
    const env = await backend.fresh();
    restore(release, env.DATABASE_URL);
    const shop = await openShop(env);
    const ada = shop.clientFor(await shop.signIn('ada', PASSWORD));

    expect(await bodyOf(200, ada.getMe())).toMatchObject({
      full_name: 'Ada 洛芙莱斯',
      role: 'customer',
      is_active: true,
    });
    await bodyOf(200, ada.getMyAvatar());
    const [product] = await bodyOf(200, ada.listProducts());
    expect(product).toMatchObject({ name: 'Teapot 🫖', price: 19.99, stock_quantity: 7 });
    const image = await shop.app.fetch(`http://shop/products/${product.id}/image`);
    expect(Buffer.from(await image.arrayBuffer())).toEqual(PNG);

    const [order] = await bodyOf(200, ada.listOrders());
    expect(order).toMatchObject({
      status: 'processing',
      total_amount: 59.97,
      items: [{ product_name: 'Teapot 🫖', quantity: 3 }],
    });
    await bodyOf(400, ada.createPayment({ body: { order_id: order.id, method: 'bank_transfer' } }));
    await bodyOf(200, shop.move(order, 'cancelled'));
    expect(await shop.stockOf(product)).toBe(10);
  });
});
