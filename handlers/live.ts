import { inject } from 'keelson';
import type { Handlers, Schemas } from '../openapi/generated/index.js';
import { db } from './providers/database.js';
import { subscribe } from './providers/events.js';
import { visibleTo } from './security.js';
import { findOrder } from './storage/orders.js';

type OrderEvent = Schemas['OrderEvent'];

const LAST_STAGE = 3;
const STAGES: Record<Schemas['OrderStatus'], number> = {
  pending: 0,
  processing: 1,
  shipped: 2,
  delivered: LAST_STAGE,
  cancelled: LAST_STAGE,
};

export const watchOrder: Handlers['watchOrder'] = inject(
  { db, subscribe },
  async ({ auth, path }, { db, subscribe }) => {
    // Subscribing comes first, so that no change falls between the two.
    const changes = await subscribe(`order:${path.order_id}`);
    const order = visibleTo(auth.oauth, 'order', await findOrder(db, path.order_id));
    return { status: 200, body: progress({ order_id: order.id, status: order.status }, changes) };
  },
);

export const watchStock: Handlers['watchStock'] = inject({ subscribe }, async (_request, { subscribe }) => {
  return { status: 101, body: await subscribe('stock') };
});

/** Leaves out changes that the present status already includes, and ends with the order's last. */
async function* progress(present: OrderEvent, changes: AsyncIterable<OrderEvent>): AsyncGenerator<OrderEvent> {
  yield present;
  if (STAGES[present.status] === LAST_STAGE) return;
  for await (const change of changes) {
    if (STAGES[change.status] > STAGES[present.status]) yield change;
    if (STAGES[change.status] === LAST_STAGE) return;
  }
}
