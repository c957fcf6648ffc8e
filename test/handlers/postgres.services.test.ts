/** The same tests as on SQLite, on PostgreSQL with Redis, and those that use either on PostgreSQL alone. */
import { afterAll, beforeAll, describe } from 'vitest';
import { backend } from './rig/backend.js';
import { startPostgres, startRedis } from './rig/services.js';

const [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
afterAll(() => Promise.all([postgres.crash(), redis.crash()]));

function use(settings: Record<string, string>) {
  beforeAll(() => {
    redis.command('flushall');
    backend.name = 'postgres';
    backend.fresh = async () => ({ DATABASE_URL: await postgres.newDatabase(), ...settings });
  });
}

const SHARING = ['auth', 'live'];
const OTHERS = [
  'app',
  'contract',
  'exports',
  'orders',
  'processes',
  'products',
  'security',
  'tasks',
  'validators',
  'storage/migrate',
];

describe.each([...SHARING, ...OTHERS])('%s, on PostgreSQL and Redis', async (name) => {
  use({ REDIS_URL: redis.url });
  await import(/* @vite-ignore */ `./${name}.test.ts`);
});

describe.each(SHARING)('%s, on PostgreSQL alone', async (name) => {
  use({});
  // The query makes it another module, whose tests are then declared again.
  await import(/* @vite-ignore */ `./${name}.test.ts?alone`);
});
