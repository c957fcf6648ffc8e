import { inject } from 'keelson';
import { metrics } from 'keelson/metrics';
import { sql } from 'kysely';
import type { Handlers } from '../openapi/generated/index.js';
import { db } from './providers/database.js';
import { redis } from './providers/redis.js';

export const getHealth: Handlers['getHealth'] = inject({ db, redis }, async (_request, { db, redis }) => {
  await sql`select 1`.execute(db);
  // Without Redis most of the shop still works, so a load balancer should keep the instance.
  const degraded = redis && !(await redis.ping().catch(() => false));
  return {
    status: 200,
    body: {
      status: degraded ? 'degraded' : 'healthy',
      service: 'keelson-shop',
      version: '1.0.0',
      timestamp: new Date(),
    },
  };
});

export const getMetrics: Handlers['getMetrics'] = inject({ metrics }, async (_request, { metrics }) => {
  return { status: 200, body: await metrics.text() };
});
