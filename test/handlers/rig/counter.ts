import { expect } from 'vitest';
import type { createClient } from '../../../openapi/generated/client.js';

export type Client = ReturnType<typeof createClient>;

export const ADMIN_PASSWORD = 'Harbour-master-1';
export const PASSWORD = 'Analytical1843';
export const UNKNOWN_ID = '00000000-0000-4000-8000-000000000000';
export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

let serial = 0;

export const newUser = (fields = {}) => ({
  email: `user${++serial}@example.com`,
  username: `user${serial}`,
  password: PASSWORD,
  ...fields,
});

export const newProduct = (fields = {}) => ({
  name: 'Teapot',
  price: 19.99,
  category: 'home' as const,
  stock_quantity: 10,
  sku: `SKU-${++serial}`,
  ...fields,
});

export const newOrder = (product: { id: string }, quantity = 1) => ({
  items: [{ product_id: product.id, quantity }],
  shipping_address: '12 Harbour Street',
});

/** The body of an answer that must have this status. */
export async function bodyOf<Answer extends { status: number; body: unknown }, const Status extends Answer['status']>(
  status: Status,
  call: Promise<Answer>,
) {
  const answer = await call;
  expect(answer.status, JSON.stringify(answer.body)).toBe(status);
  return answer.body as Extract<Answer, { status: Status }>['body'];
}

export const times = <Value>(count: number, make: (index: number) => Promise<Value>) =>
  Promise.all(Array.from({ length: count }, (_, index) => make(index)));

/** How many answers had each status. */
export function tally(answers: { status: number }[]) {
  const counts: Record<number, number> = {};
  for (const { status } of answers) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

/** What tests do at the shop's counter, through any kind of client. */
export async function counter(clientFor: (token?: string) => Client) {
  const anyone = clientFor();
  const signIn = async (username: string, password = PASSWORD) =>
    (await bodyOf(200, anyone.login({ body: { username, password } }))).access_token;
  const adminToken = await signIn('admin', ADMIN_PASSWORD);
  const admin = clientFor(adminToken);

  return {
    anyone,
    admin,
    adminToken,
    clientFor,
    signIn,
    async customer(fields = {}) {
      const user = await bodyOf(201, anyone.register({ body: newUser(fields) }));
      const token = await signIn(user.username);
      const client = clientFor(token);
      const order = (product: { id: string }, quantity = 1) =>
        bodyOf(201, client.createOrder({ body: newOrder(product, quantity) }));
      const pay = (order: { id: string }) =>
        bodyOf(201, client.createPayment({ body: { order_id: order.id, method: 'bank_transfer' } }));
      return { ...client, user, token, order, pay };
    },
    product: (fields = {}) => bodyOf(201, admin.createProduct({ body: newProduct(fields) })),
    stockOf: async ({ id }: { id: string }) =>
      (await bodyOf(200, anyone.getProduct({ path: { product_id: id } }))).stock_quantity,
    move: ({ id }: { id: string }, status: 'pending' | 'processing' | 'shipped' | 'delivered' | 'cancelled') =>
      admin.updateOrder({ path: { order_id: id }, body: { status } }),
  };
}
