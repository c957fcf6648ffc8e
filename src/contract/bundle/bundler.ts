import type { Findings } from '../findings.js';
import { componentRef } from '../pointer.js';
import type { Node } from '../reader.js';
import { getOwn, isRecord, setOwn } from '../record.js';
import type { Failure } from '../source/files.js';
import { addressOf, childOf, childrenOf, type Place, textAt } from '../source/place.js';
import { textOf } from '../text-of.js';
import { Components } from './components.js';
import { type Kind, kindUnder, sectionOf } from './grammar.js';
import { isFailure, type Resolver } from './resolver.js';
import { depthLimit, valueLimit } from './size.js';

/** Where a copy goes. `undefined` leaves the value out. */
type Put = (value: unknown) => void;

interface Visit {
  place: Place;
  kind: Kind;
  depth: number;
  /** The addresses of the values that were written out in place on the way here. */
  inlined: readonly string[];
}

export interface BundleOptions {
  isSwagger: boolean;
  /** Whether a schema object that is met again becomes a reference, as it must in an object that holds itself. */
  shareSchemas: boolean;
}

const refKeywords = ['$ref', '$dynamicRef', '$recursiveRef'];
/** With every reference rewritten, these would only mislead whoever reads the bundle. */
const spentKeywords = new Set([...refKeywords.slice(1), '$id', '$anchor', '$dynamicAnchor', '$recursiveAnchor']);
/** Following a reference takes far longer than copying a value, so references that multiply are stopped sooner. */
const inliningCost = 50;
const dispensable = new Set<Kind>(['example', 'link', 'extension']);

/**
 * Copies a document and all that it refers to into one tree of JSON, in which every reference has the form
 * `#/components/section/name`. A reference that leads nowhere is reported, and stays as it was written.
 */
export class Bundler {
  readonly #resolver: Resolver;
  readonly #findings: Findings;
  readonly #options: BundleOptions;
  readonly #components = new Components();
  readonly #added: Record<string, Node> = {};
  /** References wait here, and are followed one at a time, so that one file is open at most. */
  readonly #pending: (() => Promise<void> | void)[] = [];
  #room = valueLimit;
  #overflowed = false;

  constructor(resolver: Resolver, findings: Findings, options: BundleOptions) {
    this.#resolver = resolver;
    this.#findings = findings;
    this.#options = options;
  }

  /** Gives `undefined` for a document that is too large. */
  async bundle(root: Place): Promise<Node | undefined> {
    await this.#components.declare(root, this.#resolver, this.#options.isSwagger);
    const document = this.#copyEntries({ place: root, kind: 'document', depth: 0, inlined: [] }, childrenOf(root));
    for (const follow of this.#pending) if (!this.#overflowed) await follow();
    if (this.#overflowed) return undefined;

    for (const [section, added] of Object.entries(this.#added)) {
      let holder = document;
      for (const key of this.#options.isSwagger ? ['definitions'] : ['components', section]) {
        const child = holder[key];
        holder = holder[key] = isRecord(child) ? child : {};
      }
      for (const [name, value] of Object.entries(added)) setOwn(holder, name, value);
    }
    return document;
  }

  #copy(visit: Visit, put: Put): void {
    const { place, kind } = visit;
    const { value } = place;
    if (this.#overflowed || --this.#room < 0 || visit.depth > depthLimit) this.#overflow(visit);
    else if (typeof value !== 'object' || value === null || value instanceof Date) put(scalarOf(value));
    else if (Array.isArray(value)) put(this.#copyList(visit));
    else if (kind === 'schema') this.#copySchema(visit, put);
    else if (kind !== 'data' && textAt(place, '$ref') !== undefined) {
      put({ $ref: textAt(place, '$ref') });
      this.#pending.push(() => this.#follow(visit, put));
    } else {
      if (typeof kind === 'string' && sectionOf(kind) && '$ref' in value) this.#reportEmptyRef(place);
      const copy = this.#copyEntries(visit, childrenOf(place));
      if (kind === 'discriminator') this.#pending.push(() => this.#followMapping(place, copy));
      put(copy);
    }
  }

  #overflow({ place, depth }: Visit): void {
    if (this.#overflowed) return;
    this.#overflowed = true;
    const message =
      depth > depthLimit
        ? `This is nested more than ${depthLimit} deep, or holds itself. Only a schema may do that, by a $ref.`
        : `The document expands to more than ${valueLimit.toLocaleString('en')} values. Move what is shared to components.`;
    this.#findings.reportAt('too-large', place, message);
  }

  #copyList({ place, kind, depth, inlined }: Visit): unknown[] {
    const list: unknown[] = [];
    this.#findings.setOrigin(list, place);
    for (const [index, [key, child]] of childrenOf(place).entries()) {
      this.#copy({ place: child, kind: kindUnder(kind, key, true), depth: depth + 1, inlined }, (value) => {
        list[index] = value ?? null;
      });
    }
    return list;
  }

  #copyEntries({ place, kind, depth, inlined }: Visit, entries: Iterable<[string, Place]>): Node {
    const node: Node = {};
    this.#findings.setOrigin(node, place);
    for (const [key, child] of entries) {
      if (kind === 'schema' && spentKeywords.has(key)) continue;
      this.#copy({ place: child, kind: kindUnder(kind, key, false), depth: depth + 1, inlined }, (value) => {
        if (value === undefined) delete node[key];
        else setOwn<unknown>(node, key, value);
      });
    }
    return node;
  }

  #copySchema(visit: Visit, put: Put): void {
    const place = (textAt(visit.place, '$ref') !== undefined && this.#components.contentOf(visit.place)) || visit.place;
    if (!isRecord(place.value)) {
      this.#copy({ ...visit, place }, put);
      return;
    }
    if (this.#options.shareSchemas) {
      const first = this.#components.schemaPlaces.get(place.value) ?? place;
      this.#components.schemaPlaces.set(place.value, first);
      if (addressOf(first) !== addressOf(place)) {
        put({ $ref: this.#refTo('schemas', 'schema', first) });
        return;
      }
    }
    const schema = this.#copyEntries({ ...visit, place }, childrenOf(place));
    if ('$ref' in schema && typeof schema.$ref !== 'string') this.#reportEmptyRef(place);
    for (const keyword of refKeywords) {
      const ref = textAt(place, keyword);
      if (ref !== undefined) this.#pending.push(() => this.#followSchema(keyword, ref, place, schema));
    }
    put(schema);
  }

  async #followSchema(keyword: string, ref: string, place: Place, schema: Node): Promise<void> {
    const target = await this.#resolver.resolveKeyword(keyword, ref, place);
    if (isFailure(target)) return this.#fail(target, childOf(place, keyword), 'schema');
    const $ref = this.#refTo('schemas', 'schema', target);
    if (keyword === '$ref' || !('$ref' in schema)) schema.$ref = $ref;
    else schema.allOf = [...(Array.isArray(schema.allOf) ? schema.allOf : []), { $ref }];
  }

  async #follow(visit: Visit, put: Put): Promise<void> {
    const { place, kind } = visit;
    const chain = await this.#resolver.chain(place, kind === 'plain' || kind === 'extension');
    if (isFailure(chain)) {
      if (dispensable.has(kind)) put(undefined);
      return this.#fail(chain, childOf(place, '$ref'), kind);
    }
    const [, target = place] = chain;
    const $ref = this.#components.contentOf(place) ? undefined : this.#refInPlaceOf(kind, target);
    if ($ref === undefined) return this.#inline(visit, chain, put);
    const siblings = childrenOf(place).filter(([key]) => key !== '$ref');
    put(Object.assign(this.#copyEntries(visit, siblings), { $ref }));
  }

  /** Where a value is not written out in place, the reference to it. */
  #refInPlaceOf(kind: Kind, target: Place): string | undefined {
    if (kind === 'extension') return this.#components.refTo(target);
    const section =
      this.#options.isSwagger || kind === 'pathItem' || kind === 'mediaType' ? undefined : sectionOf(kind);
    return section && this.#refTo(section, kind, target);
  }

  #inline(visit: Visit, chain: Place[], put: Put): void {
    const place = chain.at(-1) ?? visit.place;
    const address = addressOf(place);
    if (visit.inlined.includes(address)) {
      // A callback may call back in turn, for ever. One round of it says all that there is to say.
      put(visit.kind === 'pathItem' ? {} : undefined);
      const message = 'This $ref leads back to a value that holds it, and is left out. Only a schema may hold itself.';
      this.#findings.reportAt('ignored-ref', childOf(visit.place, '$ref'), message);
      return;
    }
    this.#room -= inliningCost;
    const inner = { ...visit, place, inlined: [...visit.inlined, address] };
    if (!isRecord(place.value)) {
      this.#copy(inner, put);
      return;
    }
    const entries = new Map(chain.toReversed().flatMap(childrenOf));
    if (!('$ref' in place.value)) entries.delete('$ref');
    put(this.#copyEntries(inner, entries));
  }

  /** A mapping holds references as bare text, and may hold names of schemas instead. */
  async #followMapping(place: Place, discriminator: Node): Promise<void> {
    const { mapping } = discriminator;
    const written = childOf(place, 'mapping');
    const entries =
      written && isRecord(mapping)
        ? childrenOf(written).map(([tag, entry]) => ({ holder: mapping, key: tag, entry }))
        : [];
    const fallback = childOf(place, 'defaultMapping');
    if (fallback) entries.push({ holder: discriminator, key: 'defaultMapping', entry: fallback });

    for (const { holder, key, entry } of entries) {
      const ref = textAt(entry, '$ref') ?? textOf(entry.value);
      if (this.#components.has('schemas', ref)) continue;
      const target = await this.#resolver.resolve(
        /[#/]|\.(ya?ml|json)$/.test(ref) ? ref : componentRef('schemas', ref),
        place,
      );
      if (isFailure(target)) {
        delete holder[key];
        this.#fail(target, entry, 'extension');
      } else setOwn(holder, key, this.#refTo('schemas', 'schema', target));
    }
  }

  #refTo(section: string, kind: Kind, target: Place): string {
    const known = this.#components.nameOf(section, target);
    if (known !== undefined) return componentRef(section, known);
    const name = this.#components.add(section, target);
    const added = getOwn(this.#added, section) ?? {};
    this.#added[section] = added;
    this.#pending.push(() =>
      this.#copy({ place: target, kind, depth: 0, inlined: [] }, (value) => setOwn(added, name, value)),
    );
    return componentRef(section, name);
  }

  #fail({ code, message }: Failure, place: Place | undefined, kind: Kind): void {
    if (message !== undefined) this.#findings.reportAt(dispensable.has(kind) ? 'ignored-ref' : code, place, message);
  }

  #reportEmptyRef(place: Place): void {
    const message = 'A $ref must be text. In YAML, put it in quotes: a bare # starts a comment.';
    this.#findings.reportAt('unknown-ref', childOf(place, '$ref'), message, 'key');
  }
}

/** As JSON would have it. */
function scalarOf(value: unknown): unknown {
  if (value instanceof Date) return value.toJSON();
  if (typeof value === 'bigint') return Number(value);
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  return typeof value === 'function' || typeof value === 'symbol' ? undefined : value;
}
