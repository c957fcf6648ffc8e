import type { Discriminator, NamedSchemas, Schema, SchemaObject } from '../model.js';
import type { Node, Reader } from '../reader.js';
import { getOwn, isRecord } from '../record.js';
import { textOf } from '../text-of.js';
import { Inheritance } from './inheritance.js';
import { branchesOf, isObjectSchema, reach } from './schema-graph.js';
import type { SchemaReader } from './schema-reader.js';

/** The values that a schema allows for a property, or `undefined` where it does not list them. */
function valuesOf(
  named: NamedSchemas,
  schema: Schema,
  property: string | undefined,
  trail: Schema[] = [],
): unknown[] | undefined {
  if (trail.includes(schema)) return [];
  const lists = reach(named, schema).flatMap((part) => {
    const own =
      property === undefined
        ? 'const' in part
          ? [part.const]
          : part.enum
        : valuesOf(named, getOwn(part.properties, property) ?? true, undefined);
    const each = branchesOf(part)
      .filter((branch) => !isObjectSchema(branch) || branch.type?.join() !== 'null')
      .map((branch) => valuesOf(named, branch, property, [...trail, schema]));
    const union = each.length > 0 && each.every((values) => values !== undefined) ? each.flat() : undefined;
    return [own, union].filter((values) => values !== undefined);
  });
  return lists[0]?.filter((value) => value !== null && lists.every((values) => values.includes(value)));
}

/** The named schema that a branch stands for. */
function nameOfBranch(branch: Schema): string | undefined {
  if (!isObjectSchema(branch)) return undefined;
  const names = (branch.allOf ?? []).flatMap((part) => nameOfBranch(part) ?? []);
  return branch.$ref ?? (names.length === 1 ? names[0] : undefined);
}

/** Works out which tag picks which branch, for one union. */
class Tagging {
  readonly branches: Schema[];
  readonly #tags = new Map<string, number>();
  readonly #schemas: SchemaReader;
  readonly #inheritance: Inheritance;
  readonly #union: SchemaObject;
  readonly #property: string;

  constructor(union: SchemaObject, property: string, schemas: SchemaReader, inheritance: Inheritance) {
    this.branches = [...(union.oneOf ?? union.anyOf ?? [])];
    this.#schemas = schemas;
    this.#inheritance = inheritance;
    this.#union = union;
    this.#property = property;
  }

  /** The discriminator, or the reason why there can be none. */
  resolve(written: Node): Discriminator | string {
    const { named } = this.#schemas;
    const mapping = Object.entries(isRecord(written.mapping) ? written.mapping : {});
    for (const [tag, ref] of mapping) {
      const index = this.#indexOf(this.#schemas.nameOf(ref));
      if (index !== undefined) this.#tags.set(tag, index);
    }
    let fallback = this.#indexOf(this.#schemas.nameOf(written.defaultMapping));
    const parent = this.#inheritance.families.get(this.#union);
    if (parent !== undefined && mapping.length === 0) this.#indexOf(parent);

    const values = this.branches.map((branch) => valuesOf(named, branch, this.#property));
    const mapped = new Set(this.#tags.values());
    for (const [index, branch] of this.branches.entries()) {
      for (const tag of mapped.has(index) ? [] : this.#namesOf(branch)) {
        if (!this.#tags.has(tag) && (values[index]?.includes(tag) ?? true)) this.#tags.set(tag, index);
      }
    }
    const reason = this.#addListedValues(values, parent !== undefined);
    if (parent !== undefined) this.#addUnclaimedValues(parent);
    const tagged = new Set(this.#tags.values());
    const untagged = this.branches.findIndex(
      (branch, index) => !tagged.has(index) && index !== fallback && this.#mayBeObject(branch),
    );
    if (parent === undefined && (reason || untagged >= 0)) {
      return (
        reason ?? `no value of ${this.#property} picks branch ${untagged + 1}. Give it a const, or an entry in mapping`
      );
    }
    fallback ??= this.#onlyBranchWithOptionalTag(values);
    return {
      propertyName: this.#property,
      mapping: Object.fromEntries(this.#tags),
      ...(fallback !== undefined && { fallback }),
    };
  }

  /** A schema that the mapping names and the union does not list is added to it. */
  #indexOf(target: string | undefined): number | undefined {
    if (target === undefined) return undefined;
    const { named } = this.#schemas;
    const name = (getOwn(named, target) === this.#union && this.#inheritance.bases.get(target)) || target;
    const direct = this.branches.findIndex((branch) => isObjectSchema(branch) && branch.$ref === name);
    if (direct >= 0) return direct;
    const holds = (branch: Schema): boolean =>
      nameOfBranch(branch) === name ||
      reach(named, branch, branchesOf).some(
        (part) => part !== this.#union && branchesOf(part).some((inner) => nameOfBranch(inner) === name),
      );
    const indirect =
      name === target && !this.#inheritance.families.has(this.#union) ? this.branches.findIndex(holds) : -1;
    return indirect >= 0 ? indirect : this.branches.push({ $ref: name }) - 1;
  }

  /** A branch that is itself a union answers to the names of its own branches too. */
  #namesOf(branch: Schema): string[] {
    const { named, claimedTags } = this.#schemas;
    const inner = this.#inheritance.families.has(this.#union)
      ? []
      : reach(named, branch, branchesOf).flatMap(branchesOf);
    return [branch, ...inner].flatMap((each) => {
      const written = nameOfBranch(each);
      if (written === undefined) return [];
      const name = [...this.#inheritance.bases].find(([, base]) => base === written)?.[0] ?? written;
      return claimedTags.get(getOwn(named, name) ?? true) ?? name;
    });
  }

  /** Gives each branch the values that only it allows, and the reason if that leaves the choice open. */
  #addListedValues(values: (unknown[] | undefined)[], isFamily: boolean): string | undefined {
    const settled = new Set(this.#tags.values());
    let reason: string | undefined;
    for (const [index, own = []] of values.entries()) {
      for (const value of own) {
        const rivals = values.flatMap((others, other) => (other !== index && others?.includes(value) ? [other] : []));
        const [tag, owner] = [textOf(value), this.#tags.get(textOf(value))];
        // In a family the more general schema allows its children's tags too, and so has the longer list.
        const isNarrowest = isFamily && rivals.every((other) => (values[other]?.length ?? 0) > own.length);
        if (owner === undefined && (rivals.length === 0 || isNarrowest)) this.#tags.set(tag, index);
        else if (owner !== index && !settled.has(index)) {
          reason ??= `several branches allow the ${this.#property} ${tag}. Give each a value of its own`;
        }
      }
    }
    return reason;
  }

  /** A tag that the parent lists and no child claims is the parent's own. */
  #addUnclaimedValues(parent: string): void {
    const listed = valuesOf(this.#schemas.named, { $ref: this.#inheritance.bases.get(parent) }, this.#property) ?? [];
    for (const tag of listed.map(textOf).filter((each) => !this.#tags.has(each))) {
      this.#tags.set(tag, this.#indexOf(parent) ?? 0);
    }
  }

  #mayBeObject(branch: Schema): boolean {
    return branch !== false && reach(this.#schemas.named, branch).every(({ type }) => type?.includes('object') ?? true);
  }

  /** A value without a tag can only be of that branch, which refuses an unknown tag by itself. */
  #onlyBranchWithOptionalTag(values: (unknown[] | undefined)[]): number | undefined {
    const demands = (schema: Schema): boolean =>
      reach(this.#schemas.named, schema).some(({ required }) => required?.includes(this.#property));
    const optional = this.branches.flatMap((branch, index) =>
      this.#mayBeObject(branch) && !demands(branch) ? [index] : [],
    );
    const [only] = optional;
    return optional.length === 1 && only !== undefined && values[only] && !demands(this.#union) ? only : undefined;
  }
}

/** A branch that is a parent would choose again by the same tag, which its own union may not know. */
function narrowParents(union: SchemaObject, named: NamedSchemas, { families, bases }: Inheritance): void {
  const { oneOf = [], discriminator } = union;
  for (const [index, branch] of oneOf.entries()) {
    if (!discriminator || !isObjectSchema(branch) || branch.$ref === undefined) continue;
    const parent = getOwn(named, branch.$ref);
    const inner = isObjectSchema(parent) && families.has(parent) ? parent.discriminator : undefined;
    if (inner?.propertyName !== discriminator.propertyName) continue;
    const picksChild = Object.keys(inner.mapping).some((tag) => getOwn(discriminator.mapping, tag) === index);
    if (families.has(union) || !picksChild) branch.$ref = bases.get(branch.$ref);
  }
}

/** Gives every discriminator the model's one form: beside a `oneOf`, with all of its tags spelt out. */
export function resolveDiscriminators(schemas: SchemaReader, reader: Reader): void {
  const inheritance = new Inheritance(schemas, reader.findings);
  for (const [union, written] of schemas.discriminators) {
    const property = reader.text(written, 'propertyName');
    if (property !== undefined && branchesOf(union).length === 0 && !inheritance.families.has(union)) continue;
    const tagging = new Tagging(union, property ?? '', schemas, inheritance);
    const resolved = property === undefined ? 'it has no propertyName. Add one' : tagging.resolve(written);
    if (typeof resolved === 'string') {
      const message = `Values are judged without this discriminator, because ${resolved}.`;
      reader.findings.report('unusable-discriminator', written, undefined, message);
    } else if (tagging.branches.length === 0) {
      delete union.oneOf;
      union.$ref = inheritance.bases.get(inheritance.families.get(union) ?? '');
    } else {
      if (!union.oneOf) delete union.anyOf;
      union.oneOf = tagging.branches;
      union.discriminator = resolved;
    }
  }
  for (const union of schemas.discriminators.keys()) narrowParents(union, schemas.named, inheritance);
  inheritance.applyBases();
}
