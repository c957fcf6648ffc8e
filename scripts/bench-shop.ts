/**
 * `npm run bench:shop [-- postgres://...]`: what reads cost with a thousand products and orders, and with a million,
 * and how much memory the export takes. It uses a temporary SQLite file, or the given database, which must be empty.
 */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sql } from 'kysely';
import createShop from '../handlers/app.js';
import { connect } from '../handlers/storage/connect.js';

const SIZES = [1_000, 1_000_000];
const CALLS = 200;
const ADMIN_PASSWORD = 'Only-for-measuring-1';

const folder = mkdtempSync(join(tmpdir(), 'shop-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const url = process.argv[2] ?? `sqlite:${join(folder, 'shop.db')}`;
const onSqlite = url.startsWith('sqlite:');

const db = await connect(url, 3_600_000);
if ((await db.introspection.getTables()).length > 0) throw new Error('The database must be empty: this fills it.');
const app = await createShop({ env: { DATABASE_URL: url, ADMIN_PASSWORD }, logger: false });
const form = new URLSearchParams({ username: 'admin', password: ADMIN_PASSWORD });
const login = await app.fetch('http://shop/auth/login', { method: 'POST', body: form });
const { access_token } = (await login.json()) as { access_token: string };

const ID_PREFIX = '00000000-0000-7000-8000-';
const randomId = (size: number): string => ID_PREFIX + String(1e11 + 1 + Math.floor(Math.random() * size));
const READS: Record<string, (size: number) => string> = {
  'Product by id': (size) => `/products/${randomId(size)}`,
  'First page of products': () => '/products',
  'First page of a category': () => '/products?category=books',
  'Order by id': (size) => `/orders/${randomId(size)}`,
  'First page of orders': () => '/orders',
};

/** All orders are one user's, and the only books are the newest hundred products. */
async function fill(first: number, last: number): Promise<void> {
  const text = `'${ID_PREFIX}' || (100000000000 + n)`;
  const id = sql.raw(onSqlite ? text : `cast(${text} as uuid)`);
  const now = sql.lit(new Date().toISOString());
  const numbers = sql`(with recursive up(n) as (select ${sql.lit(first)} union all select n + 1 from up where n < ${sql.lit(last)}) select n from up) as numbers`;
  await db.updateTable('products').set({ category: 'home' }).execute();
  const category = sql`case when n > ${sql.lit(last - 100)} then 'books' else 'home' end`;
  await sql`insert into products select ${id}, 'Teapot', 'Round.', 1999, ${category}, 10, 'SKU-' || n, ${now}, ${now} from ${numbers}`.execute(
    db,
  );
  await sql`insert into orders select ${id}, (select id from users), 'pending', 1999, '12 Harbour Street', ${now}, ${now} from ${numbers}`.execute(
    db,
  );
  await sql`insert into order_items select ${id}, 0, ${id}, 'Teapot', 1999, 1 from ${numbers}`.execute(db);
  // PostgreSQL's autovacuum would do this within a minute.
  if (!onSqlite) await sql`analyze`.execute(db);
}

async function get(path: string): Promise<Response> {
  const response = await app.fetch(`http://shop${path}`, { headers: { authorization: `Bearer ${access_token}` } });
  if (!response.ok) throw new Error(`GET ${path} gave ${response.status}: ${await response.text()}`);
  return response;
}

async function medianMs(path: () => string): Promise<string> {
  const times: number[] = [];
  for (let call = -CALLS; call < CALLS; call++) {
    const start = performance.now();
    await (await get(path())).arrayBuffer();
    if (call >= 0) times.push(performance.now() - start);
  }
  return `${times.sort((one, other) => one - other)[CALLS / 2]?.toFixed(2)} ms`;
}

/** The heap is measured after a collection, at each tenth of the rows. */
async function measureExport(size: number): Promise<string> {
  const live: number[] = [];
  let lines = 0;
  const start = performance.now();
  for await (const chunk of (await get('/exports/orders.csv')).body ?? []) {
    for (const byte of chunk) if (byte === 10) lines++;
    if (lines < (live.length * size) / 10) continue;
    globalThis.gc?.();
    const { heapUsed, external } = process.memoryUsage();
    live.push(Math.round((heapUsed + external) / 1e6));
  }
  if (lines !== size + 1) throw new Error(`The export has ${lines} lines for ${size} orders.`);
  return `${((performance.now() - start) / 1000).toFixed(1)} s, ${Math.min(...live)}-${Math.max(...live)} MB`;
}

const table: Record<string, Record<string, string>> = {};
for (const [index, size] of SIZES.entries()) {
  console.error(`Filling and measuring ${size} rows`);
  await fill((SIZES[index - 1] ?? 0) + 1, size);
  const column = `${size.toLocaleString('en')} rows`;
  for (const [name, path] of Object.entries(READS))
    table[name] = { ...table[name], [column]: await medianMs(() => path(size)) };
  table.Export = { ...table.Export, [column]: await measureExport(size) };
}
console.table(table);
await app.close();
await db.destroy();
