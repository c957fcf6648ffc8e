/** Checks seed data against the collections that the contract has. */
import { unescape as unescapeSegment } from 'node:querystring';
import { getOwn } from '../../contract/record.js';
import { didYouMean } from '../../contract/suggest.js';
import { matchesPattern } from '../../schema/children.js';
import type { Loc } from '../../schema/fault.js';
import { valuesOf } from '../../schema/sample/bounds.js';
import type { Sampler } from '../../schema/sample/sampler.js';
import { partsOf, possiblePartsOf } from '../../schema/structure.js';
import { type Collection, fieldsOf, outlineOf, ownersOf } from '../collections.js';
import type { MockFile } from './file-format.js';
import { type Item, sentSchemaOf, writableFields } from './items.js';
import type { MockSettings } from './settings.js';
import { keyOf, Store } from './store.js';

export type Report = (loc: Loc, message: string, part?: 'key') => void;

export interface SeededCollection {
  path: string;
  collection: Collection;
  /** The ids in its path. */
  parents: string[];
  report: Report;
}

function parentsIn(path: string, collection: Collection): string[] | undefined {
  const pattern = outlineOf(collection.path)
    .split('{}')
    .map((piece) => piece.replace(/[^\w/]/g, '\\$&'));
  return new RegExp(`^${pattern.join('([^/{}]+)')}/?$`)
    .exec(path)
    ?.slice(1)
    .map((id) => unescapeSegment(id));
}

function checkItem({ model, judge }: Sampler, collection: Collection, item: Item, loc: Loc, report: Report): void {
  const demanded = valuesOf(partsOf(model.schemas, sentSchemaOf(model, collection)), 'required').flat();
  const writable = writableFields(model, collection);
  for (const fault of judge.faults(collection.itemSchema, item, 'reply')) {
    // What a client need not send is filled in for a seed too.
    const [field = ''] = fault.loc.map(String);
    if (fault.type === 'missing' && fault.loc.length === 1 && !(demanded.includes(field) && writable.has(field)))
      continue;
    report([...loc, ...fault.loc], `${fault.loc.join('.') || 'This item'}: ${fault.msg}.`);
  }
  const parts = possiblePartsOf(model.schemas, collection.itemSchema);
  const names = [...fieldsOf(model, collection.itemSchema).keys()];
  if (names.length === 0 || parts.some((part) => part.additionalProperties !== undefined)) return;
  for (const name of Object.keys(item).filter((each) => !names.includes(each) && !matchesPattern(parts, each))) {
    report(
      [...loc, name],
      `An item of ${collection.path} has no field ${name}. ${didYouMean(name, names, 'Remove it.')}`,
      'key',
    );
  }
}

/** Adds a file's seed data to the settings. */
export function readSeeds(
  file: MockFile,
  settings: MockSettings,
  sampler: Sampler,
  collections: Collection[],
  report: Report,
): SeededCollection[] {
  // A fixed segment beats a parameter, as in routing.
  const ordered = collections.toSorted((left, right) => left.path.split('{').length - right.path.split('{').length);
  return Object.entries(file.collections ?? {}).flatMap(([path, items]) => {
    const loc = ['collections', path];
    const collection = ordered.find((each) => parentsIn(path, each));
    if (!collection) {
      const paths = collections.map((each) => each.path);
      const advice = path.includes('{')
        ? "Put its parent's id in place of the parameter."
        : didYouMean(path, paths, `It has ${paths.slice(0, 12).join(', ') || 'none'}.`);
      report(loc, `The contract has no collection at ${path}. ${advice}`, 'key');
      return [];
    }
    const parents = parentsIn(path, collection) ?? [];
    const key = keyOf(collection.path, parents);
    const held = settings.collections.get(key) ?? [];
    const idOf = (item: Item): unknown => collection.idField && getOwn(item, collection.idField);
    const ids = new Set(held.map((item) => String(idOf(item))));
    for (const [index, item] of items.entries()) {
      checkItem(sampler, collection, item, [...loc, index], report);
      if (idOf(item) !== undefined && ids.has(String(idOf(item)))) {
        report(
          [...loc, index, collection.idField ?? ''],
          `Another item of ${path} has this ${collection.idField}. Give each its own.`,
        );
      }
      ids.add(String(idOf(item)));
    }
    settings.collections.set(key, [...held, ...items]);
    return [{ path, collection, parents, report }];
  });
}

/** Data under a parent that does not exist could never be read. */
export function checkParents(
  seeded: SeededCollection[],
  settings: MockSettings,
  sampler: Sampler,
  collections: Collection[],
): void {
  const store = new Store(sampler, settings);
  for (const { path, collection, parents, report } of seeded) {
    for (const [index, owner] of ownersOf(collections, collection.path).entries()) {
      if (!owner || store.find(owner, parents.slice(0, index), parents[index])) continue;
      report(['collections', path], `${owner.path} has no item ${parents[index]}. Add it to the seed data.`, 'key');
    }
  }
}
