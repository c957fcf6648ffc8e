/** Remembers the ids that answers have given, by links and by the conventions of paths. */
import { unescape as unescapeSegment } from 'node:querystring';
import type { Link, Model, Operation } from '../../contract/model.js';
import { getOwn } from '../../contract/record.js';
import { responseFor } from '../../http/responses.js';
import { outlineOf, placeholdersOf } from '../../mock/collections.js';
import { findName, plainName, singularsOf } from '../../mock/names.js';
import { wordsOf } from '../../schema/sample/natural-text.js';
import { isFields } from '../../schema/sample/sites.js';
import { linkValue } from './links.js';
import type { TestRequest } from './options.js';
import type { Received } from './target.js';

/** One kind of resource, such as those at `/products/{}`. */
export interface Kind {
  outline: string;
  /** The plain names that a field holding such an id may have. */
  names: string[];
  /** Operations that make one. */
  makers: Operation[];
  /** Operations that tell of existing ones. */
  finders: Operation[];
  /** Each is the values of the parameters in its path, in order. Those that the run made come last. */
  known: unknown[][];
  /** Those that only refused requests have named, and so are as good as new. */
  spare: unknown[][];
}

export interface Sighting {
  kind: Kind;
  values: unknown[];
}

/** No URL can carry an id that is empty, `.` or `..`. */
const isId = (value: unknown): boolean =>
  ['string', 'number', 'bigint'].includes(typeof value) && !/^\.{0,2}$/.test(String(value));

/** A path up to the end of the segment that holds each parameter, shortest first. */
export function prefixesOf(path: string): string[] {
  return [...outlineOf(path).matchAll(/\{\}[^/]*/g)].map(({ index, 0: segment, input }) =>
    input.slice(0, index + segment.length),
  );
}

export const pathValues = (operation: Operation, request: TestRequest): unknown[] =>
  placeholdersOf(operation.path).map((name) => getOwn(request.path, name));

/** Looks in the value itself, and then in an envelope such as `{ data: {...} }`. */
function idIn(value: unknown, names: string[], depth = 0): unknown {
  if (!isFields(value)) return undefined;
  const field = findName(
    Object.keys(value).filter((name) => isId(value[name])),
    names,
  );
  if (field !== undefined || depth > 0) return field === undefined ? undefined : value[field];
  return Object.values(value)
    .map((inner) => idIn(inner, names, 1))
    .find((id) => id !== undefined);
}

export class Ledger {
  readonly kinds = new Map<string, Kind>();
  /** What links last gave each operation besides its path: parameters by name, and `requestBody`. */
  readonly linked = new Map<string, { parameters: [string, unknown][]; body: unknown }>();
  /** The last value of each field that ends in `id`, by its plain name. */
  readonly seen = new Map<string, unknown>();
  /** The parameters with which each path was last written to, which is where there is something to read. */
  readonly written = new Map<string, unknown[]>();
  readonly #idFields = new Map<Kind, string[]>();

  constructor(readonly model: Model) {
    for (const operation of model.operations) this.#addKinds(operation);
    for (const operation of model.operations) {
      const targets = Object.values(operation.responses).flatMap(({ links = [] }) =>
        links.map((link) => this.#kindOf(link)),
      );
      for (const kind of new Set([this.kinds.get(`${outlineOf(operation.path)}/{}`), ...targets])) {
        if (!kind || prefixesOf(operation.path).includes(kind.outline)) continue;
        if (operation.method === 'POST') kind.makers.push(operation);
        if (operation.method === 'GET' && !operation.websocket) kind.finders.push(operation);
      }
    }
  }

  /** Notes what a successful answer tells, and gives the resources that it names. */
  learn(operation: Operation, request: TestRequest, answer: Received): Sighting[] {
    const parents = pathValues(operation, request);
    if (operation.method === 'DELETE') {
      this.#forget(outlineOf(operation.path), parents);
      return [];
    }
    if (['POST', 'PUT', 'PATCH'].includes(operation.method)) this.written.set(outlineOf(operation.path), parents);
    this.#noteFields(answer.body, 0);
    const linked = (responseFor(operation, answer.status)?.links ?? []).flatMap((link) =>
      this.#follow(link, request, answer),
    );
    const kind = this.kinds.get(`${outlineOf(operation.path)}/{}`);
    const ids = kind && !linked.some((each) => each.kind === kind) ? this.#idsIn(kind, operation, request, answer) : [];
    const sightings = [...linked, ...(kind ? ids.map((id) => ({ kind, values: [...parents, id] })) : [])];
    const own = operation.method === 'PUT' ? this.kinds.get(outlineOf(operation.path)) : undefined;
    if (own) sightings.push({ kind: own, values: parents });
    for (const { kind, values } of sightings) {
      if (operation.method !== 'GET') kind.known.push(values);
      else if (!kind.known.some((other) => String(other) === String(values))) kind.known.unshift(values);
    }
    return sightings;
  }

  #addKinds({ path }: Operation): void {
    const placeholders = placeholdersOf(path);
    for (const outline of prefixesOf(path)) {
      const parameter = placeholders[placeholdersOf(outline).length - 1] ?? '';
      const owned = singularsOf(outline.split('/').at(-2) ?? '').map((one) => `${one}id`);
      const telling = /.id$/.test(plainName(parameter)) ? [plainName(parameter)] : [];
      if (this.kinds.has(outline)) continue;
      const kind: Kind = { outline, names: [...telling, ...owned], makers: [], finders: [], known: [], spare: [] };
      this.kinds.set(outline, kind);
      this.#idFields.set(kind, [
        plainName(parameter),
        wordsOf(parameter).split(' ').at(-1) ?? '',
        'id',
        ...owned,
        'uuid',
      ]);
    }
  }

  #kindOf({ operationId }: Link): Kind | undefined {
    const target = this.model.operations.find(({ id }) => id === operationId);
    return target && this.kinds.get(prefixesOf(target.path).at(-1) ?? '');
  }

  #follow(link: Link, request: TestRequest, answer: Received): Sighting[] {
    const parameters = Object.entries(link.parameters).map(([name, given]): [string, unknown] => [
      name.replace(/^(path|query|header|cookie)\./, ''),
      linkValue(given, request, answer),
    ]);
    this.linked.set(link.operationId, { parameters, body: linkValue(link.requestBody, request, answer) });
    const target = this.model.operations.find(({ id }) => id === link.operationId);
    const values = placeholdersOf(target?.path ?? '').map(
      (name) => new Map(parameters).get(name) ?? getOwn(request.path, name),
    );
    const kind = this.#kindOf(link);
    return kind && values.every(isId) ? [{ kind, values }] : [];
  }

  #idsIn(kind: Kind, { method }: Operation, request: TestRequest, { body, headers }: Received): unknown[] {
    const names = this.#idFields.get(kind) ?? [];
    if (method === 'GET') {
      const items: unknown[] = Array.isArray(body)
        ? body
        : (Object.values(isFields(body) ? body : {}).find(Array.isArray) ?? []);
      return items.slice(0, 5).flatMap((item) => idIn(item, names) ?? []);
    }
    if (method !== 'POST') return [];
    const location = new RegExp(`/${kind.outline.split('/').at(-2)?.replace(/\W/g, '.')}/([^/?#]+)/?(?:[?#]|$)`);
    const segment = location.exec(headers.get('location') ?? '')?.[1];
    const id = idIn(body, names) ?? (segment && unescapeSegment(segment)) ?? idIn(request.body, names.slice(0, 1), 1);
    return isId(id) ? [id] : [];
  }

  #noteFields(value: unknown, depth: number): void {
    if (depth > 3 || typeof value !== 'object' || value === null) return;
    for (const [name, field] of Object.entries(value).slice(0, 100)) {
      if (isId(field) && /. id$/.test(wordsOf(name))) this.seen.set(plainName(name), field);
      this.#noteFields(field, depth + 1);
    }
  }

  #forget(outline: string, values: unknown[]): void {
    const survives = (other: unknown[]): boolean => String(other.slice(0, values.length)) !== String(values);
    for (const kind of this.kinds.values()) {
      if (!prefixesOf(kind.outline).includes(outline)) continue;
      kind.known = kind.known.filter(survives);
      kind.spare = kind.spare.filter(survives);
    }
    for (const [path, written] of this.written) {
      if (`${path}/`.startsWith(`${outline}/`) && !survives(written)) this.written.delete(path);
    }
  }
}
