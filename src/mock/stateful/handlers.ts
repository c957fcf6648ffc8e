import { setTimeout } from 'node:timers/promises';
import type { Operation } from '../../contract/model.js';
import type { Handler, Reply } from '../../runtime/exchange.js';
import type { Sampler } from '../../schema/sample/sampler.js';
import { type Collection, outlineOf, ownersOf, type Role } from '../collections.js';
import { preferencesOf } from '../preferences.js';
import { sampleHandler } from '../sample-handler.js';
import { ROLES } from './roles.js';
import type { MockSettings } from './settings.js';
import { answerSingle, singleReaderOf } from './singles.js';
import type { Store } from './store.js';
import { Visit } from './visit.js';

export interface StatefulMock {
  sampler: Sampler;
  settings: MockSettings;
  collections: Collection[];
  /** Replaced by a reset. */
  store: Store;
}

function roleOf(collections: Collection[], operation: Operation): { collection: Collection; role: Role } | undefined {
  for (const collection of collections) {
    for (const [role, other] of Object.entries(collection.operations)) {
      if (other === operation) return { collection, role: role as Role };
    }
  }
  return undefined;
}

/** Waits, and then gives the forced error if this request is to have it. */
async function misfortune(visit: Visit): Promise<Reply | undefined> {
  const { settings, luck } = visit.store;
  const { latency = settings.latency, error } = settings.operations.get(visit.operation.id) ?? {};
  const fails = error !== undefined && luck.chance(error.rate);
  if (latency) await setTimeout(luck.integer(latency.min, latency.max), undefined, { ref: false });
  if (!fails) return undefined;
  return visit.reply(error.body === undefined ? undefined : () => error.body, error.status);
}

export function statefulHandler(mock: StatefulMock, operation: Operation): Handler {
  const { sampler, settings, collections } = mock;
  const sample = sampleHandler(sampler, operation, settings.seed);
  const owners = ownersOf(collections, operation.path);
  const { collection, role } = roleOf(collections, operation) ?? {};
  const reader = role ? undefined : singleReaderOf(sampler.model, operation);
  const upserts = role === 'replace' && (operation.responses[201] !== undefined || !collection?.operations.create);
  const namesItem = outlineOf(operation.path).endsWith('/{}');

  return async (request) => {
    const visit = new Visit(mock.store, operation, request);
    const { code, example } = preferencesOf(request.raw.headers.prefer);
    const forced = await misfortune(visit);
    if (code !== undefined || example !== undefined) return sample(request);
    if (forced) return forced;

    const items = owners.map((owner, index) => {
      const item = owner && visit.store.find(owner, visit.values.slice(0, index), visit.values[index]);
      return { item, missing: owner !== undefined && !item && !(upserts && index === owners.length - 1) };
    });
    if (items.some(({ missing }) => missing)) return visit.refuse(404, 'Not Found');
    if (collection && role) return ROLES[role](visit, collection, namesItem ? items.at(-1)?.item : undefined);
    return reader ? answerSingle(visit, reader) : sample(request);
  };
}
