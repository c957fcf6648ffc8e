import { expect } from 'vitest';
import type { Database } from '../../../handlers/storage/tables.js';
import { type Client, newOrder, times } from './counter.js';

/** Ten customers who order without a pause, and note what they are told. */
export function keepOrdering(client: Client, product: { id: string }) {
  const accepted: string[] = [];
  const refusals = new Set<number | 'no answer'>();
  let running = true;
  const finished = times(10, async () => {
    while (running) {
      const answer = await client.createOrder({ body: newOrder(product, 2) }).catch(() => undefined);
      if (answer?.status === 201) accepted.push(answer.body.id);
      else refusals.add(answer?.status ?? 'no answer');
    }
  });

  return {
    refusals,
    untilAccepted(more: number) {
      const target = accepted.length + more;
      return expect.poll(() => accepted.length, { timeout: 30_000, interval: 5 }).toBeGreaterThan(target);
    },
    async stop() {
      running = false;
      await finished;
      return accepted;
    },
  };
}

/** Every accepted order is there with its item, and each unit is either in stock or in an order. */
export async function expectNothingLost(db: Database, accepted: string[], units: number) {
  const orders = await db
    .selectFrom('orders')
    .leftJoin('order_items', 'order_id', 'id')
    .select(['id', 'quantity'])
    .execute();
  const { stock_quantity } = await db.selectFrom('products').select('stock_quantity').executeTakeFirstOrThrow();
  expect(orders.map(({ id }) => id)).toEqual(expect.arrayContaining(accepted));
  expect(orders.filter(({ quantity }) => quantity !== 2)).toEqual([]);
  expect(stock_quantity + 2 * orders.length).toBe(units);
}
