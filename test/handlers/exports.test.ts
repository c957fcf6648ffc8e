import { describe, expect, it } from 'vitest';
import { bodyOf, newOrder } from './rig/counter.js';
import { openShop, type TestShop } from './rig/shop.js';

const download = ({ app, adminToken }: TestShop) =>
  app.fetch('http://shop/exports/orders.csv', { headers: { authorization: `Bearer ${adminToken}` } });

describe('the export of orders', () => {
  it("keeps customers' text as text", async () => {
    const shop = await openShop();
    const [customer, product] = [
      await shop.customer({ username: 'ada', email: '+1@example.com' }),
      await shop.product({ price: 5 }),
    ];
    const cells = {
      '=1+1 Street': `"'=1+1 Street"`,
      ' @SUM(A1)': `"' @SUM(A1)"`,
      '-2 Low Road': `"'-2 Low Road"`,
      '\tTab Lane': `"'\tTab Lane"`,
      '＝1+1 街': `"'＝1+1 街"`,
      'a",=1;=2\nb': '"a"",=1;=2\nb"',
    };
    let expected = '\ufeffid,created_at,status,username,email,shipping_address,total_amount\r\n';
    for (const [shipping_address, cell] of Object.entries(cells)) {
      const order = await bodyOf(201, customer.createOrder({ body: { ...newOrder(product), shipping_address } }));
      expected += `${order.id},${order.created_at},pending,"ada","'+1@example.com",${cell},5.00\r\n`;
    }

    const response = await download(shop);
    expect(response.headers.get('content-disposition')).toMatch(/^attachment; filename="?orders.csv/);
    expect(Buffer.from(await response.arrayBuffer()).toString()).toBe(expected);
  });

  it('has each order once, and lets others order while its reader dawdles', async () => {
    const shop = await openShop();
    const [customer, product] = [await shop.customer(), await shop.product()];
    const { items: _items, total_amount: _total, ...order } = await customer.order(product);
    const ids = Array.from(
      { length: 2_500 },
      (_, index) => `00000000-0000-7000-8000-${String(index).padStart(12, '0')}`,
    );
    await shop.db
      .insertInto('orders')
      .values(ids.map((id) => ({ ...order, id, total_cents: 1 })))
      .execute();

    let text = '';
    let late: { id: string } | undefined;
    for await (const chunk of (await download(shop)).body ?? []) {
      text += Buffer.from(chunk);
      if (text.includes(ids[0])) late ??= await customer.order(product);
    }
    expect(text.match(/^[\da-f-]{36}/gm)).toEqual([...ids, order.id, late?.id]);
  });
});
