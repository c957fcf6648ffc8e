/** What each kind of operation does to its collection. */
import { getOwn } from '../../contract/record.js';
import { mediaFor } from '../../http/media-type.js';
import { responseFor } from '../../http/responses.js';
import type { Reply } from '../../runtime/exchange.js';
import { Random } from '../../schema/sample/random.js';
import { isFields, withoutHidden } from '../../schema/sample/sites.js';
import { type Collection, listLayoutOf, type Role, wrapperOf } from '../collections.js';
import { type Item, writableFields } from './items.js';
import { pageOf, withPagingFacts } from './pages.js';
import { applyPatch } from './patches.js';
import { keyOf, type Shelf } from './store.js';
import type { Visit } from './visit.js';

/** The body out of its envelope, without secrets or files, which no reply gives back. */
function sentBy({ store, operation, request }: Visit, { name }: Collection): unknown {
  const schema = mediaFor(operation.body?.content ?? [], request.contentType ?? '')?.schema ?? true;
  const body = withoutHidden(store.sampler.viewpoint('reply'), [schema], request.body);
  if (!isFields(body)) return Array.isArray(body) ? body : {};
  const wrapper = wrapperOf(store.sampler.model, schema, name);
  const item = wrapper === undefined ? body : getOwn(body, wrapper);
  if (!isFields(item)) return {};
  return Object.fromEntries(
    Object.entries(item).filter(([, value]) => ![value].flat().some((each) => each instanceof Blob)),
  );
}

const asItem = (value: unknown): Item => (isFields(value) ? value : {});

function showItem(visit: Visit, { name }: Collection, item: Item, status?: number): Reply {
  return visit.reply((sample, schema) => {
    const wrapper = wrapperOf(visit.store.sampler.model, schema, name);
    if (Array.isArray(sample)) return sample;
    return wrapper === undefined ? item : { ...asItem(sample), [wrapper]: item };
  }, status);
}

function make(visit: Visit, shelf: Shelf, id: unknown, given: Item): Reply {
  const { collection, parents } = shelf;
  const { raw } = visit.request;
  visit.store.clearUnder(keyOf(`${collection.path}/{}`, [...parents, id]));
  const reply = showItem(visit, collection, shelf.put(id, given), visit.operation.responses[201] && 201);
  const here = raw.url.replace(/\/?(\?.*)?$/s, '');
  const location = visit.operation.method === 'POST' ? `${here}/${encodeURIComponent(String(id))}` : here;
  const absolute = visit.withHeaders(reply, { location: `${raw.protocol}://${raw.headers.host}${location}` });
  return visit.withHeaders(absolute, { location });
}

const shelfOf = ({ store, values }: Visit, collection: Collection): Shelf =>
  store.shelf(collection, values.slice(0, -1));

/** Those that name an item run only once it is known to exist, except for `replace`, which may make it. */
export const ROLES: Record<Role, (visit: Visit, collection: Collection, item: Item | undefined) => Reply> = {
  list(visit, collection) {
    const { store, operation, request, values } = visit;
    const { model } = store.sampler;
    const page = pageOf(model, operation, collection.itemSchema, store.shelf(collection, values).items, request.query);
    const reply = visit.reply((sample, schema) => {
      const field = listLayoutOf(model, schema, collection.name)?.field;
      if (field === undefined) return page.items;
      const whole = store.sampler.sample(schema, { direction: 'reply', random: new Random(operation.id) });
      return { ...withPagingFacts({ ...asItem(whole), ...asItem(sample) }, page), [field]: page.items };
    });
    return visit.withHeaders(reply, withPagingFacts(reply.headers ?? {}, page));
  },

  create(visit, collection) {
    const shelf = visit.store.shelf(collection, visit.values);
    const given = asItem(sentBy(visit, collection));
    const id = shelf.idOf(given) ?? shelf.freshId();
    if (!shelf.items.has(String(id))) return make(visit, shelf, id, given);
    const status = [409, 400].find((each) => responseFor(visit.operation, each)) ?? 409;
    return visit.refuse(status, `There is already an item with this ${collection.idField ?? 'id'}`);
  },

  read: (visit, collection, item) => showItem(visit, collection, item ?? {}),

  replace(visit, collection, item) {
    const given = asItem(sentBy(visit, collection));
    const [shelf, id] = [shelfOf(visit, collection), visit.values.at(-1)];
    if (!item) return make(visit, shelf, id, given);
    const writable = writableFields(visit.store.sampler.model, {
      ...collection,
      operations: { replace: visit.operation },
    });
    const kept = Object.entries(item).filter(([field]) => !writable.has(field));
    return showItem(visit, collection, shelf.put(id, { ...Object.fromEntries(kept), ...given }));
  },

  update(visit, collection, item) {
    const patched = asItem(applyPatch(item, sentBy(visit, collection)));
    return showItem(visit, collection, shelfOf(visit, collection).put(visit.values.at(-1), patched));
  },

  remove(visit, collection, item) {
    shelfOf(visit, collection).items.delete(String(visit.values.at(-1)));
    visit.store.clearUnder(keyOf(visit.operation.path, visit.values));
    // The reply may be the item, or only a receipt with its id.
    return visit.reply((sample) => (isFields(sample) ? { ...sample, ...item } : sample));
  },
};
