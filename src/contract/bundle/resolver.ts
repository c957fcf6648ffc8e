import type { Findings } from '../findings.js';
import { decodeFragment, formatPointer, parsePointer } from '../pointer.js';
import { isRecord } from '../record.js';
import type { Failure, Files } from '../source/files.js';
import { addressOf, childOf, childrenOf, keysOf, lineageOf, type Place, textAt } from '../source/place.js';
import { didYouMean } from '../suggest.js';
import { sections } from './grammar.js';
import { Identifiers, joinUrl, outermostSchemaOf, resourceOf } from './identifiers.js';

export type Resolution = Place | Failure;

export function isFailure<Found extends object>(result: Found | Failure): result is Failure {
  return 'code' in result;
}

function missing(place: Place, key: string): Failure {
  const keys = keysOf(place);
  const section = place.key === 'definitions' ? 'schemas' : (place.key ?? '');
  const noun = keys.length <= 2 && Object.hasOwn(sections, section) ? sections[section] : undefined;
  const where = keys.length > 0 ? `#${formatPointer(keys)}` : place.file.name;
  const what = noun ? `${noun} named ${key}` : `${key} in ${where}`;
  const known = childrenOf(place).map(([name]) => name);
  return {
    code: 'unknown-ref',
    message: `There is no ${what}. ${didYouMean(key, known, 'Add it, or correct the $ref.')}`,
  };
}

const loop: Failure = {
  code: 'ref-loop',
  message: 'This $ref leads only to other $refs, in a loop. Put a definition in place of one of them.',
};

/** Finds what references point at, and opens the files that they name. */
export class Resolver {
  readonly #root: Place;
  readonly #files: Files;
  readonly #findings: Findings;
  readonly #remote: boolean;
  readonly #identifiers = new Identifiers();
  /** Pointers that are being followed through a `$ref` on their way. */
  readonly #passing = new Set<unknown>();

  constructor(root: Place, files: Files, findings: Findings, remote: boolean) {
    this.#root = root;
    this.#files = files;
    this.#findings = findings;
    this.#remote = remote;
  }

  /** `from` is the object that holds the reference. With `allowText`, a file that is not YAML or JSON is its text. */
  async resolve(ref: string, from: Place, allowText = false): Promise<Resolution> {
    const [address = '', ...rest] = ref.trim().split('#');
    const fragment = rest.join('#');
    if (address === '') return this.#resolveLocal(fragment, from);
    const top = await this.#open(address, from, allowText && !fragment && !/\.(ya?ml|json)$/i.test(address));
    return isFailure(top) ? top : this.#find(top, fragment);
  }

  /** The places from `start` along its chain of `$ref`s. The last is no reference. */
  async chain(start: Place, allowText = false): Promise<Place[] | Failure> {
    const places = new Map([[addressOf(start), start]]);
    let place = start;
    for (let ref = textAt(place, '$ref'); ref !== undefined; ref = textAt(place, '$ref')) {
      const next = await this.resolve(ref, place, allowText);
      if (isFailure(next)) return next;
      if (places.has(addressOf(next))) return loop;
      places.set(addressOf(next), next);
      place = next;
    }
    return [...places.values()];
  }

  /** `$recursiveRef` and `$dynamicRef` are bound once, to the schema that they name where they are written. */
  async resolveKeyword(keyword: string, ref: string, from: Place): Promise<Resolution> {
    const anchored =
      keyword === '$recursiveRef' && lineageOf(from).findLast(({ value }) => isRecord(value) && value.$recursiveAnchor);
    const target = anchored || (await this.resolve(ref, from));
    if (keyword === '$dynamicRef' && this.#identifiers.isContested(ref.replace(/^.*#/, ''))) {
      const message = 'Several schemas have this $dynamicAnchor, and Keelson always takes the nearest. Use a $ref.';
      this.#findings.reportAt('loose-ref', childOf(from, keyword), message);
    }
    return target;
  }

  async #resolveLocal(fragment: string, from: Place): Promise<Resolution> {
    const { top } = resourceOf(from);
    const isDocument =
      top.value === this.#root.value || (textAt(top, 'openapi') ?? textAt(top, 'swagger')) !== undefined;
    const schema = outermostSchemaOf(from);
    if (fragment === '' && isDocument) return schema ?? loop;
    const strict = await this.#find(top, fragment);
    if (!isFailure(strict)) return strict;

    const guesses = [
      [lineageOf(from)[0], 'its file'],
      [schema, 'the schema around it'],
      [this.#root, 'the main file'],
    ] as const;
    for (const [start, name] of guesses) {
      const found = start && start.value !== top.value && (await this.#find(start, fragment));
      if (!found || isFailure(found)) continue;
      const message = `This $ref leads nowhere as written, so it is read from the top of ${name}. Other tools may refuse it: give the whole way.`;
      this.#findings.reportAt('loose-ref', childOf(from, '$ref') ?? from, message);
      return found;
    }
    return strict;
  }

  async #open(address: string, from: Place, asText: boolean): Promise<Resolution> {
    const { base } = resourceOf(from);
    const id = joinUrl(address, base);
    // The names in a main file are worth a scan only if the reference may not be a plain file name.
    if (base !== from.file.url || !/\.(ya?ml|json)$/i.test(address) || address.includes(':')) {
      for (const place of [this.#root, lineageOf(from)[0] ?? from]) this.#identifiers.scan(place);
    }
    const named = id === undefined ? undefined : this.#identifiers.get(id);
    if (named) return named;

    const href = joinUrl(address.replace(/%(?![\da-f]{2})/gi, '%25'), from.file.url);
    const self = joinUrl(textAt(this.#root, '$self') ?? '', this.#root.file.url);
    if (href === this.#root.file.url || href === self) return this.#root;
    const url = href === undefined ? undefined : new URL(href);
    if (url?.protocol === 'http:' || url?.protocol === 'https:') {
      if (this.#remote) return this.#files.open(url, asText);
      const message = `${address} is remote, and is fetched only on request. Save it beside the document, or pass --remote-refs.`;
      return { code: 'remote-ref', message };
    }
    if (url?.protocol === 'file:' && from.file.url.startsWith('file:') && !url.host && !/%2f|%5c|%00/i.test(url.href)) {
      return this.#files.open(url, asText);
    }
    return {
      code: 'unknown-ref',
      message: `${address} is no $id, and no file that this one may name. Correct the $ref.`,
    };
  }

  async #find(top: Place, fragment: string): Promise<Resolution> {
    const decoded = decodeFragment(fragment);
    if (decoded === '' || (decoded === '/' && !childOf(top, ''))) return top;
    if (decoded.startsWith('/')) {
      const found = await this.#descend(top, parsePointer(decoded));
      if (!isFailure(found) || decoded === fragment) return found;
      // Some authors leave `%` unescaped, and some write `%2F` for a slash in a key.
      for (const keys of [parsePointer(fragment), parsePointer(fragment).map(decodeFragment)]) {
        const other = await this.#descend(top, keys);
        if (!isFailure(other)) return other;
      }
      return found;
    }
    this.#identifiers.scan(lineageOf(top)[0] ?? top);
    const anchored = this.#identifiers.get(`${resourceOf(top).base}#${decoded}`);
    const advice = decoded.includes('/') ? `Did you mean #/${decoded}?` : 'Add it, or correct the $ref.';
    return anchored ?? { code: 'unknown-ref', message: `There is no $anchor named ${decoded}. ${advice}` };
  }

  async #descend(top: Place, keys: string[]): Promise<Resolution> {
    let place = top;
    for (const [index, key] of keys.entries()) {
      const child = childOf(place, key);
      if (child) {
        place = child;
        continue;
      }
      const ref = textAt(place, '$ref');
      if (ref === undefined || this.#passing.has(place.value)) return missing(place, key);
      this.#passing.add(place.value);
      const target = await this.resolve(ref, place);
      const found = isFailure(target) ? target : await this.#descend(target, keys.slice(index));
      this.#passing.delete(place.value);
      return found;
    }
    return place;
  }
}
