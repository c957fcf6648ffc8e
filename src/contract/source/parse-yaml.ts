import { isAlias, isMap, isScalar, isSeq, type ParsedNode, parseAllDocuments, type YAMLMap } from 'yaml';
import { isRecord, setOwn } from '../record.js';
import { didYouMean } from '../suggest.js';
import { textOf } from '../text-of.js';
import type { Outline, Parsed, TextFault } from './source-file.js';
import { syntaxFaults } from './syntax-faults.js';

/** How many values the aliases of one file may stand for. */
const aliasLimit = 1_000_000;

interface Built {
  value: unknown;
  children?: Map<string, Outline>;
  /** The number of values in it, with aliases written out. */
  size: number;
}

/**
 * Makes values and their outline from the syntax tree. The library's own `toJS` counts aliases rather than what they
 * stand for, so it refuses an anchor that is merely used often; and it would turn the key `1.0` into `1`.
 */
class Builder {
  readonly faults: TextFault[] = [];
  readonly #anchors = new Map<string, Built | 'open'>();
  #aliased = 0;

  build(node: ParsedNode | null): Built {
    if (isAlias(node)) return this.#alias(node.source, node.range[0]);
    if (node?.anchor) this.#anchors.set(node.anchor, 'open');
    let built: Built;
    if (isMap(node)) built = this.#map(node);
    else if (isSeq(node)) built = this.#list(node.items);
    else built = { value: node?.value ?? null, size: 1 };
    if (node?.anchor) this.#anchors.set(node.anchor, built);
    return built;
  }

  #alias(name: string, offset: number): Built {
    const built = this.#anchors.get(name);
    if (built === undefined) {
      const advice = didYouMean(name, this.#anchors.keys(), 'Define it first, or put this text in quotes.');
      this.faults.push({ code: 'bad-syntax', offset, message: `No anchor &${name} comes before this. ${advice}` });
    } else if (built === 'open') {
      this.faults.push({
        code: 'ref-loop',
        offset,
        message: `The alias *${name} is inside its own anchor. Use a $ref.`,
      });
    } else if (this.#aliased <= aliasLimit) {
      this.#aliased += built.size;
      if (this.#aliased <= aliasLimit) return built;
      const message = `The aliases in this file expand to more than ${aliasLimit.toLocaleString('en')} values. Use $ref for what is shared.`;
      this.faults.push({ code: 'too-large', offset, message });
    }
    return { value: {}, size: 1 };
  }

  #list(items: ParsedNode[]): Built {
    const children = new Map<string, Outline>();
    let size = 1;
    const value = items.map((item, index) => {
      const built = this.build(item);
      children.set(String(index), { keyOffset: item.range[0], offset: item.range[0], children: built.children });
      size += built.size;
      return built.value;
    });
    return { value, children, size };
  }

  #map(node: YAMLMap.Parsed): Built {
    const map = { value: {}, children: new Map<string, Outline>(), size: 1 };
    const written = new Set<string>();
    for (const pair of node.items) {
      const keyOffset = pair.key.range[0];
      const builtKey = this.build(pair.key);
      const key = isScalar(pair.key) ? pair.key.source : textOf(builtKey.value);
      const built = this.build(pair.value);
      map.size += built.size;
      if (builtKey.children) {
        const message = 'A key must be text. If it starts with a brace or a bracket, put it in quotes.';
        this.faults.push({ code: 'bad-syntax', offset: keyOffset, message });
      } else if (key === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN') {
        this.#merge(map.value, map.children, built, keyOffset);
      } else {
        if (written.has(key)) {
          const message = `The key ${key} is repeated, so one value would be lost. Merge the two, or remove one.`;
          this.faults.push({ code: 'duplicate-key', offset: keyOffset, message });
        }
        written.add(key);
        setOwn(map.value, key, built.value);
        map.children.set(key, { keyOffset, offset: pair.value?.range[0] ?? keyOffset, children: built.children });
      }
    }
    return map;
  }

  #merge(into: Record<string, unknown>, outlines: Map<string, Outline>, from: Built, offset: number): void {
    const sources = Array.isArray(from.value)
      ? from.value.map((value, index) => ({ value, children: from.children?.get(String(index))?.children }))
      : [from];
    for (const { value, children } of sources) {
      if (!isRecord(value)) {
        this.faults.push({
          code: 'bad-syntax',
          offset,
          message: 'Only maps can be merged. Give << an alias of a map.',
        });
        continue;
      }
      for (const [key, outline] of children ?? []) {
        if (Object.hasOwn(into, key)) continue;
        setOwn(into, key, value[key]);
        outlines.set(key, outline);
      }
    }
  }
}

export function parseYaml(text: string): Parsed {
  const options = { prettyErrors: false, uniqueKeys: false, schema: 'core', resolveKnownTags: false } as const;
  const documents = parseAllDocuments(text, options);
  const errors = documents.flatMap((document) => document.errors);
  if (errors.length > 0) return { faults: syntaxFaults(errors, text) };

  const [first, second] = documents.filter(({ contents }) => !isScalar(contents) || contents.value !== null);
  if (second) {
    const message = 'This file holds more than one YAML document. Remove this one, or give it a file of its own.';
    return { faults: [{ code: 'bad-syntax', offset: second.range[0], message }] };
  }
  const builder = new Builder();
  const { value, children } = builder.build(first?.contents ?? null);
  if (builder.faults.some(({ code }) => code !== 'duplicate-key')) return { faults: builder.faults };
  const offset = first?.contents?.range[0] ?? 0;
  return { value, outline: { keyOffset: offset, offset, children }, faults: builder.faults };
}
