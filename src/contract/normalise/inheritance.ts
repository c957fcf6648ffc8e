/** Parents that stand for their children become a union of them, and the children extend a new base schema. */
import type { Findings } from '../findings.js';
import type { NamedSchemas, Schema, SchemaObject } from '../model.js';
import { compact, type Node } from '../reader.js';
import { getOwn, setOwn } from '../record.js';
import { uniqueName } from '../unique-name.js';
import { branchesOf, isObjectSchema, reach, replaceContent, ruleKeysOf, splitAnnotations } from './schema-graph.js';
import type { SchemaReader } from './schema-reader.js';

/** A named schema that extends another, and the object whose `$ref` says so. */
interface Heir {
  name: string;
  reference: SchemaObject;
}

/** The schema and the parts of its `allOf` that are written in place. */
function ownPartsOf(schema: Schema): SchemaObject[] {
  return isObjectSchema(schema) ? [schema, ...(schema.allOf ?? []).flatMap(ownPartsOf)] : [];
}

function findHeirs(named: NamedSchemas): Map<string, Heir[]> {
  const heirs = new Map<string, Heir[]>();
  for (const [name, schema] of Object.entries(named)) {
    for (const reference of ownPartsOf(schema)) {
      const isAlias = reference === schema && ruleKeysOf(reference).length === 1;
      if (reference.$ref === undefined || reference.$ref === name || isAlias) continue;
      const known = heirs.get(reference.$ref) ?? [];
      heirs.set(reference.$ref, known);
      known.push({ name, reference });
    }
  }
  return heirs;
}

export class Inheritance {
  /** The name of each base schema, by the name of the parent that it was split from. */
  readonly bases = new Map<string, string>();
  /** The unions that were made from a parent's children, with the parent's name. */
  readonly families = new Map<SchemaObject, string>();
  readonly #splitOff = new Set<Schema>();
  readonly #schemas: SchemaReader;
  readonly #findings: Findings;
  readonly #heirs: Map<string, Heir[]>;

  constructor(schemas: SchemaReader, findings: Findings) {
    this.#schemas = schemas;
    this.#findings = findings;
    this.#heirs = findHeirs(schemas.named);
    const parents = Object.entries(schemas.named).filter((entry): entry is [string, SchemaObject] =>
      isObjectSchema(entry[1]),
    );
    for (const [name, schema] of parents) if (this.#heirs.has(name)) this.#lift(schema);
    for (const [name, schema] of parents) if (branchesOf(schema).length === 0) this.#splitParent(name, schema);
    for (const [name, schema] of parents) if (!this.bases.has(name)) this.#splitUnion(name, schema);
  }

  /** A parent that extends another often has its discriminator, and its union, in a part of its `allOf`. */
  #lift(schema: SchemaObject): void {
    const { discriminators } = this.#schemas;
    const part = ownPartsOf(schema).find((own) => discriminators.has(own));
    const discriminator = part && discriminators.get(part);
    if (!part || !discriminator || part === schema || branchesOf(schema).length > 0) return;
    discriminators.delete(part);
    discriminators.set(schema, discriminator);
    for (const key of ['oneOf', 'anyOf'] as const) {
      if (part[key]) schema[key] = part[key];
      delete part[key];
    }
  }

  /** Those of a child that tells its own children apart by another property are that child's business. */
  #descendantsOf(parent: string, { propertyName }: Node): string[] {
    const names = new Set([parent]);
    for (const name of names) {
      const schema = getOwn(this.#schemas.named, name);
      const own = isObjectSchema(schema) ? this.#schemas.discriminators.get(schema) : undefined;
      if (own && own.propertyName !== propertyName) continue;
      for (const heir of this.#heirs.get(name) ?? []) names.add(heir.name);
    }
    return [...names].slice(1);
  }

  #splitParent(name: string, schema: SchemaObject): void {
    const discriminator = this.#schemas.discriminators.get(schema);
    if (typeof discriminator?.propertyName !== 'string') return;
    const children = this.#descendantsOf(name, discriminator);
    // Children often repeat their parent's discriminator, whole, and still stand only for themselves.
    const repeats = reach(this.#schemas.named, schema).some((part) => part !== schema && this.#isParent(part));
    if (children.length === 0 && (repeats || !discriminator.mapping)) {
      this.#schemas.discriminators.delete(schema);
      return;
    }
    const [annotations, rules] = splitAnnotations(schema);
    this.#addBase(name, schema, rules, this.#referencesTo(name));
    replaceContent(schema, { ...annotations, oneOf: children.map(($ref) => ({ $ref })) });
    this.families.set(schema, name);
  }

  #isParent(schema: SchemaObject): boolean {
    return this.#schemas.discriminators.has(schema) || this.#splitOff.has(schema);
  }

  /** A parent may list its children in a union, while they extend it: a loop, unless they extend only the rest. */
  #splitUnion(name: string, schema: SchemaObject): void {
    const discriminator = this.#schemas.discriminators.get(schema);
    const targets = [...Object.values(discriminator?.mapping ?? {}), discriminator?.defaultMapping];
    const mapped = targets.flatMap((ref) => this.#schemas.nameOf(ref) ?? []);
    const looping = this.#loopingReferences(name, schema, mapped);
    if (branchesOf(schema).length === 0 || (looping.length === 0 && !mapped.includes(name))) return;

    const [annotations, { oneOf, anyOf, ...rules }] = splitAnnotations(schema);
    this.#addBase(name, schema, rules, looping);
    replaceContent(schema, compact({ ...annotations, oneOf, anyOf }));
  }

  /** The references by which a union's own branches extend it. */
  #loopingReferences(name: string, union: SchemaObject, mapped: string[]): SchemaObject[] {
    const branches = branchesOf(union);
    // Only a discriminator gives a meaning to a branch that is the union itself.
    const extending = branches.flatMap(ownPartsOf).filter((part) => this.#isParent(union) || !branches.includes(part));
    const candidates = [...this.#referencesTo(name), ...extending].filter(({ $ref }) => $ref === name);
    if (branches.length === 0 || candidates.length === 0) return [];
    const start = { anyOf: [...branches, ...mapped.map(($ref) => ({ $ref }))] };
    const below = new Set(reach(this.#schemas.named, start, (part) => (part === union ? [] : branchesOf(part))));
    return candidates.filter((reference) => below.has(reference));
  }

  #referencesTo(parent: string): SchemaObject[] {
    return (this.#heirs.get(parent) ?? []).map(({ reference }) => reference);
  }

  /** Once the branches are final: a union with one that does not extend its base must apply the base itself. */
  applyBases(): void {
    const { named } = this.#schemas;
    for (const [name, base] of this.bases) {
      const union = getOwn(named, name);
      const extendsBase = (branch: Schema): boolean => reach(named, branch).some(({ $ref }) => $ref === base);
      if (isObjectSchema(union) && !branchesOf(union).every(extendsBase)) union.$ref = base;
    }
  }

  #addBase(name: string, schema: SchemaObject, rules: SchemaObject, references: SchemaObject[]): void {
    const { named } = this.#schemas;
    const base = uniqueName(`${name}Base`, (candidate) => Object.hasOwn(named, candidate));
    setOwn<Schema>(named, base, this.#findings.derive(rules, schema));
    this.bases.set(name, base);
    this.#splitOff.add(rules);
    for (const reference of references) reference.$ref = base;
    // The parent may itself be an heir, by a `$ref` that has now moved to the base.
    for (const heir of [...this.#heirs.values()].flat()) if (heir.reference === schema) heir.reference = rules;
  }
}
