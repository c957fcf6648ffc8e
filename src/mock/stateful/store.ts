import { getOwn } from '../../contract/record.js';
import { HttpError } from '../../runtime/http-error.js';
import { Random } from '../../schema/sample/random.js';
import type { Sampler } from '../../schema/sample/sampler.js';
import { isFields } from '../../schema/sample/sites.js';
import { type Collection, fieldsOf, outlineOf, placeholdersOf } from '../collections.js';
import { findName, plainName } from '../names.js';
import { completeItem, type Item, newId } from './items.js';
import type { MockSettings } from './settings.js';

/** A template with values in place of its parameters, in order. It names one collection, item or other resource. */
export function keyOf(template: string, values: unknown[]): string {
  let index = 0;
  return outlineOf(template).replaceAll('{}', () => encodeURIComponent(String(values[index++])));
}

/** The items of one collection, under one parent. */
export class Shelf {
  readonly items = new Map<string, Item>();
  /** Every id that has been used, so that a deleted one never comes back. */
  readonly taken = new Set<string>();
  /** One more than the highest of them that is a whole number. */
  next = 1;

  constructor(
    readonly sampler: Sampler,
    readonly collection: Collection,
    /** The values of the parameters in the collection's path. */
    readonly parents: unknown[],
    readonly random: Random,
  ) {}

  idOf(given: Item): unknown {
    const { idField, parameter } = this.collection;
    // `POST /groups/1/users` with a `user_id` makes `/groups/1/users/{user_id}`.
    const named = findName(Object.keys(given), [plainName(parameter?.name ?? 'id')]);
    return [idField, named]
      .map((field) => (field === undefined ? undefined : getOwn(given, field)))
      .find((id) => id !== undefined && id !== null && id !== '');
  }

  reserve(id: unknown): void {
    this.taken.add(String(id));
    if (Number.isSafeInteger(Number(id) + 1)) this.next = Math.max(this.next, Number(id) + 1);
  }

  freshId(): unknown {
    const id = newId(this.sampler, this.collection, this, this.random);
    if (id === undefined) throw new HttpError(409, `The mock has no unused id left for ${this.collection.path}.`);
    return id;
  }

  put(id: unknown, given: Item): Item {
    const { collection, sampler, parents } = this;
    const fields = [...fieldsOf(sampler.model, collection.itemSchema).keys()];
    const fromPath = placeholdersOf(collection.path).flatMap((placeholder, index) => {
      const field = findName(fields, [plainName(placeholder)]);
      return field === undefined || plainName(field) === 'id' ? [] : [[field, parents[index]]];
    });
    if (collection.idField !== undefined) fromPath.push([collection.idField, id]);
    const item = completeItem(sampler, collection, { ...given, ...Object.fromEntries(fromPath) }, this.random);
    this.items.set(String(id), item);
    this.reserve(id);
    return item;
  }

  makeUp(id: unknown): Item {
    const { itemSchema, name } = this.collection;
    const examples = this.items.size === 0;
    const made = this.sampler.sample(itemSchema, { direction: 'reply', random: this.random, name, examples });
    return this.put(id, isFields(made) ? made : {});
  }
}

/** All that a stateful mock remembers. Shelves fill on first use, each from a seed of its own, so order is no matter. */
export class Store {
  readonly #shelves = new Map<string, Shelf>();
  /** The keys of items that clients made, under which nothing is made up. */
  readonly #fresh = new Set<string>();
  /** Resources that stand alone at their path, such as `/settings`. `undefined` marks a deleted one. */
  readonly singles = new Map<string, { body: unknown; contentType: string | undefined } | undefined>();
  /** Decides which requests are slow or fail. */
  readonly luck: Random;

  constructor(
    readonly sampler: Sampler,
    readonly settings: MockSettings,
  ) {
    this.luck = new Random(settings.seed, 'luck');
  }

  shelf(collection: Collection, parents: unknown[]): Shelf {
    const key = keyOf(collection.path, parents);
    let shelf = this.#shelves.get(key);
    if (!shelf) {
      shelf = new Shelf(this.sampler, collection, parents, new Random(this.settings.seed, key));
      this.#fill(shelf, key);
      this.#shelves.set(key, shelf);
    }
    return shelf;
  }

  /** Where a client has no way to learn or make an id, any id that was not deleted names an item. */
  find(collection: Collection, parents: unknown[], id: unknown): Item | undefined {
    const shelf = this.shelf(collection, parents);
    const { list, create, replace } = collection.operations;
    const closed = list || create || replace || this.settings.collections.has(keyOf(collection.path, parents));
    return closed || shelf.taken.has(String(id)) ? shelf.items.get(String(id)) : shelf.makeUp(id);
  }

  isFresh(key: string): boolean {
    return [...key.matchAll(/\//g)].some(({ index }) => this.#fresh.has(key.slice(0, index)));
  }

  /** Forgets all that lies under an item, when it is made or deleted. */
  clearUnder(key: string): void {
    for (const held of [this.#shelves, this.singles]) {
      for (const other of held.keys()) if (other.startsWith(`${key}/`)) held.delete(other);
    }
    this.#fresh.add(key);
  }

  #fill(shelf: Shelf, key: string): void {
    if (this.isFresh(key)) return;
    const seeded = this.settings.collections.get(key);
    for (const id of (seeded ?? []).map((given) => shelf.idOf(given))) if (id !== undefined) shelf.reserve(id);
    for (const given of seeded ?? []) shelf.put(shelf.idOf(given) ?? shelf.freshId(), given);
    for (let count = 0; !seeded && count < this.settings.generate; count++) {
      const id = newId(this.sampler, shelf.collection, shelf, shelf.random);
      if (id !== undefined) shelf.makeUp(id);
    }
  }
}
