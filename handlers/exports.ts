import { setImmediate as nextTurn } from 'node:timers/promises';
import { attachment, inject } from 'keelson';
import type { Handlers } from '../openapi/generated/index.js';
import { BYTE_ORDER_MARK, csvRow, textCell } from './formats/csv.js';
import { db } from './providers/database.js';
import { fromCents } from './storage/money.js';
import { allOrders, type ExportedOrder } from './storage/orders.js';
import type { Database } from './storage/tables.js';

const COLUMNS: Record<string, (order: ExportedOrder) => string> = {
  id: (order) => order.id,
  created_at: (order) => order.created_at,
  status: (order) => order.status,
  username: (order) => textCell(order.username),
  email: (order) => textCell(order.email),
  shipping_address: (order) => textCell(order.shipping_address),
  total_amount: (order) => fromCents(order.total_cents).toFixed(2),
};

export const exportOrders: Handlers['exportOrders'] = inject({ db }, (_request, { db }) => {
  return { status: 200, headers: { 'content-disposition': attachment('orders.csv') }, body: ordersAsCsv(db) };
});

async function* ordersAsCsv(db: Database): AsyncGenerator<string> {
  const cells = Object.values(COLUMNS);
  yield BYTE_ORDER_MARK + csvRow(Object.keys(COLUMNS));
  for await (const orders of allOrders(db)) {
    yield orders.map((order) => csvRow(cells.map((cell) => cell(order)))).join('');
    // SQLite answers without waiting, so a fast reader would keep all other requests out.
    await nextTurn();
  }
}
