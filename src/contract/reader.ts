import type { Version } from './bundle/version.js';
import type { Findings } from './findings.js';
import { parseComponentRef } from './pointer.js';
import { getOwn, isRecord } from './record.js';
import { textOf } from './text-of.js';

/** An object of the bundled document. */
export type Node = Record<string, unknown>;

export function describe(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : textOf(value);
}

/** Leaves out what is `undefined`, so that the model is the same before and after it has been stored as JSON. */
export function compact<Value extends object>(value: Value): Value {
  for (const key in value) if (value[key] === undefined) delete value[key];
  return value;
}

/** Reads the fields of a bundled document, and reports those of the wrong shape. A null is an absent field. */
export class Reader {
  readonly document: Node;
  readonly version: Version;
  readonly findings: Findings;

  constructor(document: Node, version: Version, findings: Findings) {
    this.document = document;
    this.version = version;
    this.findings = findings;
  }

  text(node: Node, key: string): string | undefined {
    const value = node[key];
    return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
  }

  /** YAML 1.1 had `yes` and `no`, and some generators put `true` in quotes. */
  flag(node: Node, key: string): boolean | undefined {
    const value = node[key] ?? undefined;
    if (value === undefined || typeof value === 'boolean') return value;
    const word = textOf(value);
    if (!/^(true|yes|on|1|false|no|off|0)$/i.test(word)) return this.ignore(node, key, 'true or false');
    const meant = /^(true|yes|on|1)$/i.test(word);
    this.findings.report(
      'repaired-value',
      node,
      key,
      `${describe(value)} is read as ${meant}. Write ${meant}, without quotes.`,
    );
    return meant;
  }

  ignore(node: Node, key: string, expected: string): undefined {
    const message = `${key} must be ${expected}, not ${describe(node[key])}, so it is ignored. Correct it or remove it.`;
    this.findings.report('ignored-value', node, key, message);
    return undefined;
  }

  /** An object that serving depends on. Some generators write an empty one as `[]`. */
  object(node: Node, key: string): Node | undefined {
    const value = getOwn(node, key) ?? undefined;
    if (value === undefined || isRecord(value)) return value;
    if (Array.isArray(value) && value.length === 0) return undefined;
    this.findings.report(
      'bad-structure',
      node,
      key,
      `${key} must be an object, not ${describe(value)}. Check its indentation and dashes.`,
    );
    return undefined;
  }

  /** The objects of a list that serving depends on. */
  objects(node: Node, key: string): Node[] {
    const value = node[key] ?? [];
    if (isRecord(value) && Object.keys(value).length === 0) return [];
    if (!Array.isArray(value)) {
      this.findings.report(
        'bad-structure',
        node,
        key,
        `${key} must be a list, not ${describe(value)}. Start each item with a dash.`,
      );
      return [];
    }
    for (const [index, item] of value.entries()) {
      if (isRecord(item)) continue;
      this.findings.report(
        'bad-structure',
        value,
        String(index),
        `Each item of ${key} must be an object, not ${describe(item)}. Correct it or remove it.`,
      );
    }
    return value.filter(isRecord);
  }

  section(name: string): Node {
    const components = this.object(this.document, 'components');
    return (components && this.object(components, name)) ?? {};
  }

  /** What a Reference Object stands for. Gives `undefined` for one that the bundler has reported as broken. */
  follow(start: Node): Node | undefined {
    const seen = new Set<Node>();
    let node = start;
    while ('$ref' in node) {
      const target = seen.has(node) ? undefined : parseComponentRef(textOf(node.$ref));
      seen.add(node);
      const next = target && this.object(this.section(target.section), target.name);
      if (!next) return undefined;
      node = next;
    }
    if (node === start || start.description === undefined) return node;
    return this.findings.derive({ ...node, description: start.description }, node);
  }

  /** The objects of a map by their keys, with references followed. */
  entries(holder: Node | undefined, skip?: (key: string) => boolean): [string, Node][] {
    if (!holder) return [];
    return Object.keys(holder).flatMap((key): [string, Node][] => {
      if (key === '$ref' || skip?.(key)) return [];
      const node = this.follow(this.object(holder, key) ?? this.findings.derive({}, holder, key));
      return node ? [[key, node]] : [];
    });
  }
}

export function isExtension(key: string): boolean {
  return key.startsWith('x-');
}
