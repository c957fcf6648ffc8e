import type { Operation } from '../../contract/model.js';
import type { Loc } from '../../schema/fault.js';
import { sizeBounds } from '../../schema/sample/bounds.js';
import type { Sampler } from '../../schema/sample/sampler.js';
import { isFields, type Site, sitesOf } from '../../schema/sample/sites.js';
import type { TestRequest } from './options.js';
import { faultsOf } from './requests.js';
import { slotsOf, travels, valueIn, withValue } from './slots.js';

const MOST_TRIES = 80;

/** Simpler values for one site, the boldest first. `undefined` removes. */
function* simpler({ loc, value, parts }: Site): Generator<[Loc, unknown]> {
  if (isFields(value)) for (const name of Object.keys(value)) yield [[...loc, name], undefined];
  if (Array.isArray(value)) {
    if (value.length > 2)
      yield* [value.slice(0, value.length >> 1), value.slice(value.length >> 1)].map((half): [Loc, unknown] => [
        loc,
        half,
      ]);
    for (let index = Math.min(value.length, 4) - 1; index >= 0; index--) yield [[...loc, index], undefined];
  }
  if (typeof value === 'string') {
    const characters = [...value];
    const [least, half] = [Math.max(1, sizeBounds(parts, 'Length').lowest), characters.length >> 1];
    if (characters.length <= least) return;
    for (const shorter of [characters.slice(0, least), characters.slice(0, half), characters.slice(half)]) {
      if (shorter.length > 0) yield [loc, shorter.join('')];
    }
  }
  if (typeof value === 'number') {
    for (const smaller of new Set([0, 1, Math.trunc(value / 2), Math.trunc(value)])) {
      if (Math.abs(smaller) < Math.abs(value)) yield [loc, smaller];
    }
  }
}

function* simplerRequests(sampler: Sampler, operation: Operation, request: TestRequest): Generator<TestRequest> {
  // A path names the resource that the failure is about.
  const slots = slotsOf(operation, request.contentType).filter(
    (slot) => slot.parameter?.in !== 'path' && valueIn(request, slot) !== undefined,
  );
  for (const slot of slots) if (slot.parameter) yield withValue(request, slot.loc, undefined);
  for (const slot of slots) {
    for (const site of sitesOf(sampler.viewpoint('request'), slot.schema, valueIn(request, slot))) {
      for (const [loc, value] of simpler(site)) {
        const candidate = withValue(request, [...slot.loc, ...loc], value);
        if (travels(slot, valueIn(candidate, slot))) yield candidate;
      }
    }
  }
}

/** The simplest request found that has the same faults, or none, and still fails. */
export async function shrink(
  sampler: Sampler,
  operation: Operation,
  failing: TestRequest,
  stillFails: (request: TestRequest) => Promise<boolean>,
): Promise<TestRequest> {
  const signature = (request: TestRequest): string =>
    faultsOf(sampler, operation, request)
      .map(({ type, loc }) => `${type} ${loc.join('.')}`)
      .join();
  const faults = signature(failing);
  let [best, tries, passed] = [failing, 0, 0];
  // After a success, the search goes on from the same position instead of retrying what has failed.
  for (let improved = true; improved; ) {
    improved = false;
    for (const candidate of [...simplerRequests(sampler, operation, best)].slice(passed)) {
      if (tries >= MOST_TRIES) return best;
      if (signature(candidate) === faults && ++tries && (await stillFails(candidate))) {
        [best, improved] = [candidate, true];
        break;
      }
      passed++;
    }
  }
  return best;
}
