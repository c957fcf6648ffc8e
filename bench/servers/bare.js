// No framework and next to no checks: the ceiling for node:http with JSON.stringify.
import { parse } from 'node:querystring';
import { serve } from './plain-http.js';
import * as service from './service.js';

serve(({ method, url, headers }, body) => {
  if (url === '/items' && method === 'GET') return [200, service.listItems()];
  if (url === '/items') return body.price > 0 ? [201, service.createItem(body)] : [422, { detail: 'price' }];
  if (url === '/batches') return [200, service.importBatch(body)];
  if (url === '/profile') return [200, service.getProfile(service.userFor(headers.authorization.slice(7)))];
  const mark = url.indexOf('?');
  const { q, limit } = parse(url.slice(mark + 1));
  return [200, service.getItem(Number(url.slice('/items/'.length, mark)), q, Number(limit))];
});
