import { HttpError, inject } from 'keelson';
import type { Handlers } from '../openapi/generated/index.js';
import { db, transaction } from './providers/database.js';
import { publish } from './providers/events.js';
import { visibleTo } from './security.js';
import { once } from './storage/idempotency.js';
import { lockOrder, setOrderStatus } from './storage/orders.js';
import { findPayment, insertPayment, markConfirmed } from './storage/payments.js';

export const createPayment: Handlers['createPayment'] = inject({ transaction }, async (request, { transaction }) => {
  const { auth, body } = request;
  const payment = await once(transaction, request, async () => {
    const order = await lockOrder(transaction, body.order_id);
    if (!order) throw new HttpError(404, 'No such order');
    if (order.user_id !== auth.oauth.id) throw new HttpError(403, "Only an order's owner can pay for it");
    if (order.status === 'cancelled') throw new HttpError(400, 'This order is cancelled');

    const payment = await insertPayment(transaction, order, body.method);
    if (!payment) throw new HttpError(400, 'This order already has a payment');
    return payment;
  });
  return { status: 201, body: payment };
});

export const getPayment: Handlers['getPayment'] = inject({ db }, async ({ auth, path }, { db }) => {
  return { status: 200, body: visibleTo(auth.oauth, 'payment', await findPayment(db, path.payment_id)) };
});

export const confirmPayment: Handlers['confirmPayment'] = inject(
  { transaction, publish },
  async ({ path }, { transaction, publish }) => {
    const announced = await findPayment(transaction, path.payment_id);
    const order = announced && (await lockOrder(transaction, announced.order_id));
    if (!order) throw new HttpError(404, 'No such payment');

    const payment = await markConfirmed(transaction, path.payment_id);
    if (!payment) throw new HttpError(400, 'This payment is not pending');
    if (order.status === 'pending') {
      await setOrderStatus(transaction, order, 'processing');
      publish(`order:${order.id}`, { order_id: order.id, status: 'processing' });
    }
    return { status: 200, body: payment };
  },
);
