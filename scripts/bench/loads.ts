import { isDeepStrictEqual } from 'node:util';

export interface Load {
  name: string;
  title: string;
  path: string;
  headers?: Record<string, string>;
  /** JSON, which makes the request a POST. */
  body?: string;
  isRight(status: number, body: unknown): boolean;
}

const ITEM = { name: 'Desk lamp', price: 24.5, category: 'home', in_stock: true, tags: ['new', 'light'] };
const JSON_TYPE = { 'content-type': 'application/json' };

/** 100 kB in all. */
const ORDERS = Array.from({ length: 283 }, (_, id) => ({
  id,
  customer: { name: `Customer ${id}`, city: 'Gothenburg' },
  payment: id % 2 ? { kind: 'card', last4: '4242' } : { kind: 'bank', iban: 'SE4550000000058398257466' },
  lines: Array.from({ length: 5 }, (_, line) =>
    line % 2
      ? { kind: 'work', task: 'Assembly', hours: 1.5 }
      : { kind: 'goods', sku: `SKU-${id}-${line}`, quantity: 2 },
  ),
}));

function answers(status: number, body: unknown): Load['isRight'] {
  return (gotStatus, gotBody) => gotStatus === status && isDeepStrictEqual(gotBody, body);
}

const LIST = Array.from({ length: 20 }, (_, index) => ({
  id: index + 1,
  name: `Item number ${index + 1}`,
  price: 9.5 + index,
  category: ['books', 'home', 'sports'][index % 3],
  in_stock: index % 2 === 0,
  tags: ['new', 'sale'],
}));

export const LOADS: [Load, ...Load[]] = [
  {
    name: 'get',
    title: 'GET, path and query',
    path: '/items/42?q=lamp&limit=5',
    isRight: answers(200, { id: 42, q: 'lamp', limit: 5 }),
  },
  { name: 'list', title: 'GET, 20 objects', path: '/items', isRight: answers(200, LIST) },
  {
    name: 'post',
    title: 'POST JSON',
    path: '/items',
    headers: JSON_TYPE,
    body: JSON.stringify(ITEM),
    isRight: answers(201, { id: 21, ...ITEM }),
  },
  {
    name: 'unions',
    title: '100 kB of unions',
    path: '/batches',
    headers: JSON_TYPE,
    body: JSON.stringify({ orders: ORDERS }),
    isRight: answers(200, { orders: ORDERS.length }),
  },
  {
    name: 'secured',
    title: 'Bearer, 3 providers',
    path: '/profile',
    headers: { authorization: 'Bearer secret' },
    isRight: answers(200, { name: 'ann', region: 'north', plan: 'gold' }),
  },
  {
    name: 'refused',
    title: 'Refused POST',
    path: '/items',
    headers: JSON_TYPE,
    body: JSON.stringify({ ...ITEM, price: -1 }),
    isRight: (status, body) => (status === 400 || status === 422) && JSON.stringify(body).includes('price'),
  },
];

/** Sends a load once, and gives the status. Throws if the answer is wrong. */
export async function checkAnswer(url: string, load: Load): Promise<number> {
  const { path, headers, body } = load;
  const response = await fetch(url + path, { method: body ? 'POST' : 'GET', headers, body });
  const text = await response.text();
  if (!load.isRight(response.status, JSON.parse(text))) {
    throw new Error(`The answer to "${load.title}" is wrong: ${response.status} ${text.slice(0, 300)}`);
  }
  return response.status;
}
