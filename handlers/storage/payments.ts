import { v7 as uuid } from 'uuid';
import type { Schemas } from '../../openapi/generated/index.js';
import { fromCents, toCents } from './money.js';
import type { Database, PaymentRow } from './tables.js';
import { timestamp } from './time.js';

type Payment = Schemas['Payment'];

/** Gives nothing if the order has a live payment already. */
export async function insertPayment(
  db: Database,
  order: Schemas['Order'],
  method: Payment['method'],
): Promise<Payment | undefined> {
  const now = timestamp();
  const row = await db
    .insertInto('payments')
    .values({
      id: uuid(),
      order_id: order.id,
      method,
      status: 'pending',
      amount_cents: toCents(order.total_amount),
      created_at: now,
      updated_at: now,
    })
    .onConflict((conflict) => conflict.doNothing())
    .returningAll()
    .executeTakeFirst();
  return row && toPayment(row);
}

/** Gives the payment with the owner of its order. */
export async function findPayment(db: Database, id: string): Promise<(Payment & { user_id: string }) | undefined> {
  const row = await db
    .selectFrom('payments')
    .innerJoin('orders', 'orders.id', 'payments.order_id')
    .selectAll('payments')
    .select('orders.user_id')
    .where('payments.id', '=', id)
    .executeTakeFirst();
  return row && { ...toPayment(row), user_id: row.user_id };
}

/** Gives nothing if the payment is not pending. */
export async function markConfirmed(db: Database, id: string): Promise<Payment | undefined> {
  const row = await db
    .updateTable('payments')
    .set({ status: 'confirmed', updated_at: timestamp() })
    .where('id', '=', id)
    .where('status', '=', 'pending')
    .returningAll()
    .executeTakeFirst();
  return row && toPayment(row);
}

/** Ends the live payment of an order that is being cancelled. */
export async function voidPayments(transaction: Database, orderId: string): Promise<void> {
  const payments = transaction.updateTable('payments').set({ updated_at: timestamp() }).where('order_id', '=', orderId);
  await payments.set({ status: 'cancelled' }).where('status', '=', 'pending').execute();
  await payments.set({ status: 'refund_due' }).where('status', '=', 'confirmed').execute();
}

function toPayment({ amount_cents, ...fields }: PaymentRow): Payment {
  return { ...fields, amount: fromCents(amount_cents) };
}
