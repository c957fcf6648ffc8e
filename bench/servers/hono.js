// Hono reads no document, so its schemas are written out, for the measured operations only.
import { serve } from '@hono/node-server';
import { zValidator } from '@hono/zod-validator';
import { Hono } from 'hono';
import { z } from 'zod';
import * as service from './service.js';

const newItem = z.object({
  name: z.string().min(1).max(100),
  price: z.number().positive(),
  category: z.enum(['books', 'home', 'sports']),
  in_stock: z.boolean().default(true),
  tags: z.array(z.string()).optional(),
});
const line = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('goods'), sku: z.string(), quantity: z.int().min(1) }),
  z.object({ kind: z.literal('work'), task: z.string(), hours: z.number().min(0) }),
]);
const payment = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('card'), last4: z.string() }),
  z.object({ kind: z.literal('bank'), iban: z.string() }),
]);
const customer = z.object({ name: z.string(), city: z.string() });
const batch = z.object({ orders: z.array(z.object({ id: z.int(), customer, payment, lines: z.array(line) })) });
const itemQuery = z.object({ q: z.string().max(50), limit: z.coerce.number().int().min(1).max(100).default(20) });

const app = new Hono()
  .get(
    '/items/:id',
    zValidator('param', z.object({ id: z.coerce.number().int().min(1) })),
    zValidator('query', itemQuery),
    (c) => {
      const { q, limit } = c.req.valid('query');
      return c.json(service.getItem(c.req.valid('param').id, q, limit));
    },
  )
  .get('/items', (c) => c.json(service.listItems()))
  .post('/items', zValidator('json', newItem), (c) => c.json(service.createItem(c.req.valid('json')), 201))
  .post('/batches', zValidator('json', batch), (c) => c.json(service.importBatch(c.req.valid('json'))))
  .get('/profile', (c) => {
    const user = service.userFor(c.req.header('authorization')?.slice('Bearer '.length));
    return user ? c.json(service.getProfile(user)) : c.json({}, 401);
  });

serve({ fetch: app.fetch, hostname: service.address.host, port: service.address.port });
