import { HttpError, inject } from 'keelson';
import type { Handlers, Schemas } from '../openapi/generated/index.js';
import { db, transaction } from './providers/database.js';
import { publish } from './providers/events.js';
import { visibleTo } from './security.js';
import { once } from './storage/idempotency.js';
import { findOrder, findOrdersOf, insertOrder, lockOrder, setOrderStatus } from './storage/orders.js';
import { voidPayments } from './storage/payments.js';
import { addStock, lockProducts } from './storage/products.js';

const NEXT_STATUSES: Record<Schemas['OrderStatus'], Schemas['OrderStatus'][]> = {
  pending: ['processing', 'cancelled'],
  processing: ['shipped', 'cancelled'],
  shipped: ['delivered'],
  delivered: [],
  cancelled: [],
};

export const listOrders: Handlers['listOrders'] = inject({ db }, async ({ auth, query }, { db }) => {
  return { status: 200, body: await findOrdersOf(db, auth.oauth.id, query) };
});

export const getOrder: Handlers['getOrder'] = inject({ db }, async ({ auth, path }, { db }) => {
  return { status: 200, body: visibleTo(auth.oauth, 'order', await findOrder(db, path.order_id)) };
});

export const createOrder: Handlers['createOrder'] = inject(
  { transaction, publish },
  async (request, { transaction, publish }) => {
    const { items, shipping_address } = request.body;
    const order = await once(transaction, request, async () => {
      const products = await lockProducts(
        transaction,
        items.map((item) => item.product_id),
      );
      const lines = items.map(({ product_id, quantity }) => {
        const product = products.get(product_id);
        if (!product) throw new HttpError(404, `No such product: ${product_id}`);
        return { product, quantity };
      });

      for (const { product, quantity } of lines) {
        if (product.stock_quantity < quantity) {
          throw new HttpError(400, `Too little stock of ${product.name}: ${product.stock_quantity} left`);
        }
        publish('stock', await addStock(transaction, product, -quantity));
      }
      return insertOrder(transaction, request.auth.oauth.id, shipping_address, lines);
    });
    return { status: 201, body: order };
  },
);

export const updateOrder: Handlers['updateOrder'] = inject(
  { transaction, publish },
  async ({ auth, path, body: { status } }, { transaction, publish }) => {
    const order = visibleTo(auth.oauth, 'order', await lockOrder(transaction, path.order_id));
    if (status !== 'cancelled' && auth.oauth.role !== 'admin')
      throw new HttpError(403, 'Only an admin can advance an order');
    if (!NEXT_STATUSES[order.status].includes(status)) {
      throw new HttpError(400, `An order that is ${order.status} cannot become ${status}`);
    }

    if (status === 'cancelled') {
      const products = await lockProducts(
        transaction,
        order.items.map((item) => item.product_id),
      );
      for (const { product_id, quantity } of order.items) {
        const product = products.get(product_id);
        if (product) publish('stock', await addStock(transaction, product, quantity));
      }
      await voidPayments(transaction, order.id);
    }
    publish(`order:${order.id}`, { order_id: order.id, status });
    return { status: 200, body: await setOrderStatus(transaction, order, status) };
  },
);
