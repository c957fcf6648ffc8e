import express from 'express';
import { middleware } from 'express-openapi-validator';
import * as service from './service.js';

function bearer(request) {
  request.user = service.userFor(request.headers.authorization?.slice('Bearer '.length));
  return request.user !== null;
}

express()
  .set('etag', false)
  .use(express.json({ limit: '4mb' }))
  .use(middleware({ apiSpec: service.readDocument(), validateSecurity: { handlers: { bearer } } }))
  .get('/items/:id', ({ params, query }, out) => out.json(service.getItem(Number(params.id), query.q, query.limit)))
  .get('/items', (_, out) => out.json(service.listItems()))
  .post('/items', ({ body }, out) => out.status(201).json(service.createItem(body)))
  .post('/batches', ({ body }, out) => out.json(service.importBatch(body)))
  .get('/profile', ({ user }, out) => out.json(service.getProfile(user)))
  .use((error, _request, out, _next) => out.status(error.status ?? 500).json({ detail: error.errors }))
  .listen(service.address);
