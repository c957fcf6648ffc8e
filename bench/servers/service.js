// What every Node server in the comparison does, apart from its framework.
import { readFileSync } from 'node:fs';

/** Holds `openapi.json`, and the output of `keelson gen` as JavaScript. */
export const folder = process.env.BENCH_FOLDER;
export const address = { host: '127.0.0.1', port: Number(process.env.PORT) };
export const readDocument = () => JSON.parse(readFileSync(`${folder}/openapi.json`, 'utf8'));

const CATEGORIES = ['books', 'home', 'sports'];
const items = Array.from({ length: 20 }, (_, index) => ({
  id: index + 1,
  name: `Item number ${index + 1}`,
  price: 9.5 + index,
  category: CATEGORIES[index % 3],
  in_stock: index % 2 === 0,
  tags: ['new', 'sale'],
}));

export const getItem = (id, q, limit) => ({ id, q, limit });
export const listItems = () => items;
export const createItem = ({ name, price, category, in_stock, tags }) => ({
  id: 21,
  name,
  price,
  category,
  in_stock,
  tags,
});
export const importBatch = ({ orders }) => ({ orders: orders.length });

export const userFor = (token) => (token === 'secret' ? { name: 'ann' } : null);
export const settings = { region: 'north' };
export const openSession = () => ({ isOpen: true });
export const closeSession = (session) => {
  session.isOpen = false;
};
export const accountsIn = (session) => ({ planOf: () => (session.isOpen ? 'gold' : 'none') });

/** The secured call, for frameworks without injection. */
export function getProfile(user) {
  const session = openSession();
  try {
    return { name: user.name, region: settings.region, plan: accountsIn(session).planOf(user) };
  } finally {
    closeSession(session);
  }
}
