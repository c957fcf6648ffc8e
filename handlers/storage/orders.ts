import { NIL, v7 as uuid } from 'uuid';
import type { Schemas } from '../../openapi/generated/index.js';
import { fromCents } from './money.js';
import type { Database, OrderItemRow, OrderRow, ProductRow, UserRow } from './tables.js';
import { timestamp } from './time.js';

type Order = Schemas['Order'];

export interface Line {
  product: ProductRow;
  quantity: number;
}

export type ExportedOrder = OrderRow & Pick<UserRow, 'username' | 'email'>;

export async function insertOrder(
  transaction: Database,
  userId: string,
  address: string,
  lines: Line[],
): Promise<Order> {
  const now = timestamp();
  const order: OrderRow = {
    id: uuid(),
    user_id: userId,
    status: 'pending',
    total_cents: lines.reduce((sum, { product, quantity }) => sum + product.price_cents * quantity, 0),
    shipping_address: address,
    created_at: now,
    updated_at: now,
  };
  const items = lines.map(({ product, quantity }, position) => ({
    order_id: order.id,
    position,
    product_id: product.id,
    product_name: product.name,
    unit_price_cents: product.price_cents,
    quantity,
  }));
  await transaction.insertInto('orders').values(order).execute();
  await transaction.insertInto('order_items').values(items).execute();
  return toOrder(order, items);
}

export async function findOrder(db: Database, id: string): Promise<Order | undefined> {
  const rows = await db.selectFrom('orders').selectAll().where('id', '=', id).execute();
  return (await withItems(db, rows))[0];
}

/** Whatever changes an order or its payments locks it first, and before any product. */
export async function lockOrder(transaction: Database, id: string): Promise<Order | undefined> {
  const rows = await transaction.selectFrom('orders').selectAll().where('id', '=', id).forUpdate().execute();
  return (await withItems(transaction, rows))[0];
}

export async function findOrdersOf(
  db: Database,
  userId: string,
  page: { skip: number; limit: number },
): Promise<Order[]> {
  const rows = await db
    .selectFrom('orders')
    .selectAll()
    .where('user_id', '=', userId)
    .orderBy('id', 'desc')
    .limit(page.limit)
    .offset(page.skip)
    .execute();
  return withItems(db, rows);
}

export async function setOrderStatus(transaction: Database, order: Order, status: Order['status']): Promise<Order> {
  const changes = { status, updated_at: timestamp() };
  await transaction.updateTable('orders').set(changes).where('id', '=', order.id).execute();
  return { ...order, ...changes };
}

/** Each batch is a query of its own, which starts after the last id, so a slow reader holds no connection or lock. */
export async function* allOrders(db: Database): AsyncGenerator<ExportedOrder[]> {
  let after: string | undefined = NIL;
  while (after) {
    const batch: ExportedOrder[] = await db
      .selectFrom('orders')
      .innerJoin('users', 'users.id', 'orders.user_id')
      .selectAll('orders')
      .select(['users.username', 'users.email'])
      .where('orders.id', '>', after)
      .orderBy('orders.id')
      .limit(500)
      .execute();
    if (batch.length > 0) yield batch;
    after = batch.at(-1)?.id;
  }
}

async function withItems(db: Database, orders: OrderRow[]): Promise<Order[]> {
  if (orders.length === 0) return [];
  const itemsOf = new Map<string, OrderItemRow[]>(orders.map(({ id }) => [id, []]));
  const items = await db
    .selectFrom('order_items')
    .selectAll()
    .where('order_id', 'in', [...itemsOf.keys()])
    .orderBy('position')
    .execute();
  for (const item of items) itemsOf.get(item.order_id)?.push(item);
  return orders.map((order) => toOrder(order, itemsOf.get(order.id) ?? []));
}

function toOrder({ total_cents, ...fields }: OrderRow, items: OrderItemRow[]): Order {
  return {
    ...fields,
    total_amount: fromCents(total_cents),
    items: items.map(({ product_id, product_name, quantity, unit_price_cents }) => ({
      product_id,
      product_name,
      quantity,
      unit_price: fromCents(unit_price_cents),
      total_price: fromCents(unit_price_cents * quantity),
    })),
  };
}
