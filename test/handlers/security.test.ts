import { decodeJwt, SignJWT, UnsecuredJWT } from 'jose';
import { invalid } from 'keelson/testing';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { bodyOf, type Client, newOrder, newProduct, newUser, PASSWORD, PNG, UNKNOWN_ID } from './rig/counter.js';
import { sharedShop, type TestShop } from './rig/shop.js';
import { watchStock } from './rig/streams.js';

const SECRET_KEY = 'a key for these tests and nothing else';
const shop = sharedShop({ SECRET_KEY, SCRAPE_KEY: 'the-key-of-the-scraper' });
let owner: Awaited<ReturnType<TestShop['customer']>>;
let other: typeof owner;
let url: string;

beforeAll(async () => {
  [owner, other] = [await shop.customer(), await shop.customer()];
  ({ url } = await shop.app.listen({ port: 0 }));
  for (const customer of [owner, other]) await vi.waitFor(() => bodyOf(200, customer.getMyAvatar()), 30_000);
});

const product = async () => ({ product_id: (await shop.product()).id });
const order = async () => ({ order_id: (await owner.order(await shop.product())).id });
const payment = async () => ({ payment_id: (await owner.pay(await owner.order(await shop.product()))).id });
const image = { file: new File([PNG], 'dot.png') };

async function productWithImage() {
  const path = await product();
  await shop.admin.putProductImage({ path, body: image });
  return path;
}

async function finishedOrder() {
  const path = await order();
  await shop.move({ id: path.order_id }, 'cancelled');
  return path;
}

/** The statuses for nobody, the customer who owns the thing, another customer, and an admin. */
const TABLE: Record<string, [number[], (client: Client, token?: string) => Promise<{ status: number }>]> = {
  register: [[201, 201, 201, 201], (as) => as.register({ body: newUser() })],
  login: [[200, 200, 200, 200], (as) => as.login({ body: { username: owner.user.username, password: PASSWORD } })],
  getMe: [[401, 200, 200, 200], (as) => as.getMe()],
  getMyAvatar: [[401, 200, 200, 404], (as) => as.getMyAvatar()],
  updateUser: [
    [401, 403, 403, 200],
    (as) => as.updateUser({ path: { user_id: owner.user.id }, body: { role: 'seller' } }),
  ],
  listProducts: [[200, 200, 200, 200], (as) => as.listProducts()],
  createProduct: [[401, 403, 403, 201], (as) => as.createProduct({ body: newProduct() })],
  getProduct: [[200, 200, 200, 200], async (as) => as.getProduct({ path: await product() })],
  updateProduct: [[401, 403, 403, 200], async (as) => as.updateProduct({ path: await product(), body: { price: 1 } })],
  deleteProduct: [[401, 403, 403, 204], async (as) => as.deleteProduct({ path: await product() })],
  putProductImage: [[401, 403, 403, 204], async (as) => as.putProductImage({ path: await product(), body: image })],
  getProductImage: [[200, 200, 200, 200], async (as) => as.getProductImage({ path: await productWithImage() })],
  listOrders: [[401, 200, 200, 200], (as) => as.listOrders()],
  createOrder: [[401, 201, 201, 201], async (as) => as.createOrder({ body: newOrder(await shop.product()) })],
  getOrder: [[401, 200, 403, 200], async (as) => as.getOrder({ path: await order() })],
  updateOrder: [
    [401, 200, 403, 200],
    async (as) => as.updateOrder({ path: await order(), body: { status: 'cancelled' } }),
  ],
  createPayment: [
    [401, 201, 403, 403],
    async (as) => as.createPayment({ body: { ...(await order()), method: 'cash_on_delivery' } }),
  ],
  getPayment: [[401, 200, 403, 200], async (as) => as.getPayment({ path: await payment() })],
  confirmPayment: [[401, 403, 403, 200], async (as) => as.confirmPayment({ path: await payment() })],
  getTask: [[401, 200, 403, 200], (as) => as.getTask({ path: { task_id: owner.user.tasks.avatar } })],
  exportOrders: [[401, 403, 403, 200], (as) => as.exportOrders()],
  watchOrder: [[401, 200, 403, 200], async (as) => as.watchOrder({ path: await finishedOrder() })],
  watchStock: [
    [101, 101, 101, 101],
    (_, token) =>
      watchStock(url, { headers: token ? { authorization: `Bearer ${token}` } : {} }).then(() => ({ status: 101 })),
  ],
  getHealth: [[200, 200, 200, 200], (as) => as.getHealth()],
  getMetrics: [[401, 403, 403, 200], (as) => as.getMetrics()],
};

describe('who may do what', () => {
  it('is stated for every operation', async () => {
    const { paths } = await (await shop.app.fetch('http://shop/openapi.json')).json();
    const ids = Object.values(paths).flatMap((path) => Object.values(path).flatMap((entry) => entry.operationId ?? []));
    expect(ids.sort()).toEqual(Object.keys(TABLE).sort());
  });

  it.each(Object.entries(TABLE))('holds for %s', async (_id, [expected, call]) => {
    const statuses: number[] = [];
    for (const token of [undefined, owner.token, other.token, shop.adminToken]) {
      statuses.push((await call(shop.clientFor(token), token)).status);
    }
    expect(statuses).toEqual(expected);
  });

  it('lets the scrape key read metrics, and nothing else', async () => {
    const auth = { scrapeKey: 'the-key-of-the-scraper' };
    expect(await bodyOf(200, shop.anyone.getMetrics({ auth }))).toContain('operation="login"');
    await bodyOf(401, shop.anyone.getMetrics({ auth: { scrapeKey: 'the-key-of-a-stranger' } }));
    await bodyOf(401, shop.clientFor(auth.scrapeKey).exportOrders());
  });
});

describe('a token', () => {
  const sign = (subject: string, expiry: string, key = SECRET_KEY) =>
    new SignJWT()
      .setProtectedHeader({ alg: 'HS256' })
      .setSubject(subject)
      .setExpirationTime(expiry)
      .sign(Buffer.from(key));
  const statusWith = async (token: string) => (await shop.clientFor(token).getMe()).status;

  it('is accepted when signed with SECRET_KEY', async () => {
    expect(await statusWith(await sign(owner.user.id, '1 minute'))).toBe(200);
  });

  it.each(
    Object.entries({
      expired: () => sign(owner.user.id, '1 second ago'),
      'signed with another key': () => sign(owner.user.id, '1 minute', 'x'.repeat(32)),
      unsigned: () => new UnsecuredJWT(decodeJwt(owner.token)).encode(),
      altered: () => owner.token.replace(/\..*\./, `.${shop.adminToken.split('.')[1]}.`),
      'for an unknown user': () => sign(UNKNOWN_ID, '1 minute'),
      'for something that is no id': () => sign('admin', '1 minute'),
      'not a token at all': () => 'a.b.c',
    }),
  )('is refused when %s', async (_fault, make) => {
    expect(await statusWith(await make())).toBe(401);
  });

  it("follows its user's role, and is refused once they are deactivated", async () => {
    const { user, token, exportOrders } = await shop.customer();
    const change = (body: object) => bodyOf(200, shop.admin.updateUser({ path: { user_id: user.id }, body }));
    await change({ role: 'admin' });
    expect((await exportOrders()).status).toBe(200);
    expect(await change({ is_active: false })).toMatchObject({ role: 'admin', is_active: false });
    expect(await statusWith(token)).toBe(401);
  });
});

describe('changing a user', () => {
  it('refuses an admin their own account, an unknown user, and no known field', async () => {
    const { id } = await bodyOf(200, shop.admin.getMe());
    await bodyOf(400, shop.admin.updateUser({ path: { user_id: id.toUpperCase() }, body: { is_active: false } }));
    await bodyOf(404, shop.admin.updateUser({ path: { user_id: UNKNOWN_ID }, body: { is_active: false } }));
    await bodyOf(
      422,
      shop.admin.updateUser({ path: { user_id: owner.user.id }, body: invalid({ password_hash: 'x' }) }),
    );
  });
});
