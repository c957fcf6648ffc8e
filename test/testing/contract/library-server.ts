/** A server that knows nothing of Keelson, and in which one fault at a time can be planted. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const TOKEN = 'library-secret-token';

export async function listen(listener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return Object.assign(server, { url: `http://127.0.0.1:${server.address().port}` });
}

function isBook(body, has) {
  if (typeof body !== 'object' || body === null || Array.isArray(body)) return false;
  const { title, pages, genre, contact, tags, note, ...others } = body;
  const longest = has('refuses the longest title') ? 39 : has('takes too long a title') ? 41 : 40;
  return [
    (typeof title === 'string' && title.length >= 1 && title.length <= longest) ||
      (title === undefined && has('takes a book without a title')),
    Number.isInteger(pages) || (has('takes a fraction') && typeof pages === 'number'),
    pages >= (has('takes zero pages') ? 0 : 1) && pages <= 5000,
    genre === undefined || ['crime', 'poetry', 'travel'].includes(genre) || has('takes any genre'),
    genre !== 'travel' || !has('refuses one genre'),
    contact === undefined || (typeof contact === 'string' && (contact.includes('@') || has('takes any email'))),
    tags === undefined || (Array.isArray(tags) && tags.length <= 3 && tags.every((tag) => typeof tag === 'string')),
    !Array.isArray(tags) || new Set(tags).size === tags.length || has('takes repeated tags'),
    note === undefined || typeof note === 'string' || (note === null && !has('refuses null')),
    Object.keys(others).length === 0 || has('takes unknown fields'),
  ].every(Boolean);
}

export function libraryServer(fault?: string) {
  const has = (name) => name === fault;
  const books = new Map();
  let lastId = 0;

  function add(raw) {
    let body: Record<string, unknown>;
    try {
      body = JSON.parse(raw);
    } catch {
      return has('crashes on broken JSON') ? [500, { detail: 'Oops' }] : [400, { detail: 'Not JSON' }];
    }
    if (!isBook(body, has)) return [422, has('words its errors differently') ? { error: 'Bad' } : { detail: 'Bad' }];
    if (has('crashes on accents') && /[^ -~]/.test(body.title)) return [500, { detail: 'Oops' }];
    if (has('crashes on thick books') && body.pages > 1000) return [500, { detail: 'Oops' }];
    const book = { id: ++lastId, title: 'Untitled', ...body };
    if (!has('forgets a new book')) books.set(String(book.id), book);
    return [has('answers 200 for 201') ? 200 : 201, book];
  }

  function list(limit) {
    if (limit !== null && !(/^\d+$/.test(limit) && limit >= 1 && (limit <= 50 || has('takes any limit')))) {
      return [422, { detail: 'Bad limit' }];
    }
    const headers = has('omits a header')
      ? {}
      : { 'x-total': has('puts text in a number header') ? 'many' : books.size };
    if (has('sends the wrong media type')) headers['content-type'] = 'text/plain';
    return [200, [...books.values()].slice(0, limit ?? 50), headers];
  }

  function answer({ method, url, headers }, raw) {
    const { pathname, searchParams } = new URL(url, 'http://library');
    const [found, id] = /^\/v1\/books(?:\/([^/]+))?$/.exec(pathname) ?? [];
    if (!found) return [404, { detail: 'No such route' }];
    const open = method === 'GET' || (method === 'DELETE' && has('lets anyone delete'));
    if (!open && headers.authorization !== `Bearer ${TOKEN}`) return [401, { detail: 'Who are you?' }];
    const foreign = raw !== '' && headers['content-type'] !== 'application/json';
    if (foreign && !has('takes any media type')) return [415, { detail: 'Send JSON' }];
    if (id === undefined) return method === 'POST' ? add(raw) : list(searchParams.get('limit'));
    const book = books.get(id);
    if (!book) return [404, { detail: 'No such book' }];
    if (method === 'DELETE') {
      if (!has('keeps a deleted book')) books.delete(id);
      return [204];
    }
    if (has('gives away a secret')) return [200, { ...book, pin: '1234' }];
    if (has('omits a required field')) return [200, { ...book, pages: undefined }];
    return [200, has('sends a number as text') ? { ...book, id: String(book.id) } : book];
  }

  return listen(async (request, response) => {
    if (has('drops the connection') && request.method === 'DELETE') return request.socket.destroy();
    const [status, body, headers] = answer(request, await text(request));
    response.writeHead(status, { ...(body && { 'content-type': 'application/json' }), ...headers });
    response.end(body && JSON.stringify(body));
  });
}
