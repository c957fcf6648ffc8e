/**
 * The filter, written plainly: it handles every schema, and is what the compiled fast paths are held to. It returns a
 * copy, and never changes its input.
 */
import type { Schema, SchemaObject } from '../contract/model.js';
import { getOwn, isRecord, setOwn } from '../contract/record.js';
import { type Applying, applying, isConditional } from './applying.js';
import { itemSchemas, matchesPattern, propertySchemas } from './children.js';
import type { Faults, Loc } from './fault.js';
import type { Judge } from './judge.js';
import { complaints } from './messages.js';
import { copyOf, dateFormatOf, fieldOf, toPlain } from './plain.js';
import type { Validator } from './rules.js';
import { type Direction, isHidden, possiblePartsOf } from './structure.js';

/** The app's validators, and where their faults go. */
export interface Rules {
  validators: Record<string, Validator<unknown>>;
  faults: Faults;
  loc: Loc;
  /** If the value as a whole has failed its schema, a validator runs only on the pieces that pass. */
  isValid: boolean;
}

interface Field {
  schemas: Schema[];
  /** The default, once it has been looked for. */
  fallback?: { value: unknown } | null;
}

interface Layout {
  fields: Map<string, Field>;
  /** Whether fields that are not named stay. */
  isOpen: boolean;
  /** The schemas for unlisted fields that are `readOnly` or `writeOnly`, and keep theirs out. */
  hiding: Schema[];
}

function namesIn(part: SchemaObject): string[] {
  return [
    ...Object.keys(part.properties ?? {}),
    ...(part.required ?? []),
    ...Object.entries(part.dependentRequired ?? {}).flat(2),
    ...Object.keys(part.dependentSchemas ?? {}),
    ...(part.discriminator ? [part.discriminator.propertyName] : []),
  ];
}

/** An object keeps all its fields if a schema says that it may, or if none lists any. */
export function isOpen(parts: SchemaObject[]): boolean {
  const others = parts.flatMap((part) => [part.additionalProperties, part.unevaluatedProperties]);
  if (others.some(Boolean) || parts.some((part) => 'const' in part || part.enum)) return true;
  return !others.includes(false) && parts.every((part) => Object.keys(part.properties ?? {}).length === 0);
}

const layouts = new WeakMap<Applying, Layout>();

function layoutOf(judge: Judge, found: Applying, direction: Direction): Layout {
  let layout = layouts.get(found);
  if (!layout) {
    const { parts, conditions, hidden } = found;
    const naming = [...parts, ...conditions.flatMap((condition) => possiblePartsOf(judge.schemas, condition))];
    const names = naming.flatMap(namesIn).filter((name) => !hidden.includes(name));
    const fields = new Map(names.map((name) => [name, { schemas: propertySchemas(parts, name) }]));
    // Outside a union, one closed part overrules any open one.
    const isClosed = parts.some((part) => part.additionalProperties === false) && !parts.some(isConditional);
    const hiding = parts
      .flatMap((part) => [
        part.additionalProperties,
        part.unevaluatedProperties,
        ...Object.values(part.patternProperties ?? {}),
      ])
      .filter(
        (schema): schema is SchemaObject => typeof schema === 'object' && isHidden(judge.schemas, schema, direction),
      );
    layout = { fields, isOpen: !isClosed && isOpen(parts), hiding };
    layouts.set(found, layout);
  }
  return layout;
}

class Filter {
  private readonly judge: Judge;
  private readonly isRequest: boolean;
  private readonly rules: Rules | undefined;
  private readonly path: Loc = [];
  /** The defaults being filled in, since one may hold a place for itself. */
  private readonly filling = new Set<unknown>();

  constructor(judge: Judge, direction: Direction, rules: Rules | undefined) {
    this.judge = judge;
    this.isRequest = direction === 'request';
    this.rules = rules;
  }

  visit(schemas: Schema[], given: unknown): unknown {
    const { judge, isRequest, rules } = this;
    const value = isRequest ? given : toPlain(given, () => dateFormatOf(judge.schemas, schemas));
    if (isRequest && schemas.length === 0) return value;
    const isScalar = typeof value !== 'object' || value === null || value instanceof Blob;
    if (isScalar && !rules && !(isRequest && judge.bigint)) return value;

    // A reply that fits no branch keeps the fields of all, or dropping the faulty one could make it pass.
    const found = applying(judge, schemas, value, isRequest ? 'request' : 'draft', ({ branches }, matching) =>
      matching.length > 0 || isRequest ? matching : branches,
    );
    let kept: unknown;
    if (Array.isArray(value)) kept = this.items(found, value);
    else kept = !isScalar && isRecord(value) ? this.fields(found, value) : this.scalar(found, value);
    return rules ? this.validate(rules, found, value, kept) : kept;
  }

  private child(schemas: Schema[], value: unknown, key: string | number): unknown {
    this.path.push(key);
    const kept = this.visit(schemas, value);
    this.path.pop();
    return kept;
  }

  private scalar({ parts }: Applying, value: unknown): unknown {
    if (!this.judge.bigint || (typeof value !== 'bigint' && !Number.isInteger(value))) return value;
    if (parts.some((part) => part.format === 'int64')) return BigInt(value as number | bigint);
    return parts.some((part) => part.type) ? Number(value) : value;
  }

  private items({ parts }: Applying, items: unknown[]): unknown[] {
    const view = this.isRequest ? 'request' : 'draft';
    const sought = parts.flatMap((part) => part.contains ?? []);
    const same = parts.some((part) => part.prefixItems) ? undefined : itemSchemas(parts, 0);
    return Array.from(items, (item, index) => {
      const schemas = same ?? itemSchemas(parts, index);
      // `contains` only adds names: by itself it describes no item in full.
      const matched = schemas.length > 0 ? sought.filter((schema) => this.judge.accepts(schema, item, view)) : [];
      const kept = this.child(matched.length > 0 ? [...schemas, ...matched] : schemas, item, index);
      if (kept === undefined)
        throw new TypeError(`JSON cannot hold the missing item ${[...this.path, index].join('.')}.`);
      return kept;
    });
  }

  private fields(found: Applying, object: Record<string, unknown>): Record<string, unknown> {
    const { parts, hidden } = found;
    const { fields, isOpen, hiding } = layoutOf(this.judge, found, this.isRequest ? 'request' : 'reply');
    const kept: Record<string, unknown> = {};
    const keep = (name: string, value: unknown): void => {
      if (value !== undefined) setOwn(kept, name, value);
    };
    for (const [name, field] of fields) {
      const value = fieldOf(object, name);
      if (value !== undefined) keep(name, this.child(field.schemas, value, name));
      else if (this.isRequest) keep(name, this.fill(field, name));
    }
    if (!isOpen && !parts.some((part) => part.patternProperties)) return kept;
    for (const name of Object.keys(object)) {
      if (fields.has(name) || hidden.includes(name) || !(isOpen || matchesPattern(parts, name))) continue;
      const schemas = propertySchemas(parts, name);
      if (!hiding.some((schema) => schemas.includes(schema))) keep(name, this.child(schemas, object[name], name));
    }
    return kept;
  }

  private fill(field: Field, name: string): unknown {
    if (field.fallback === undefined) field.fallback = defaultFor(this.judge, field.schemas) ?? null;
    if (!field.fallback || this.filling.has(field.fallback.value)) return undefined;
    const { value } = field.fallback;
    if (typeof value === 'object' && value !== null) this.filling.add(value);
    const kept = this.child(field.schemas, copyOf(value), name);
    this.filling.delete(value);
    return kept;
  }

  /** A schema's bases go first, and like Pydantic's, a validator does not run on a value whose fields were refused. */
  private validate(rules: Rules, { parts }: Applying, given: unknown, kept: unknown): unknown {
    let value = kept;
    for (const name of new Set(parts.flatMap((part) => part.$ref ?? []).reverse())) {
      const validator = getOwn(rules.validators, name);
      if (!validator || rules.faults.isFull) continue;
      const loc = [...rules.loc, ...this.path];
      if (rules.faults.list.some((fault) => loc.every((key, at) => fault.loc[at] === key))) break;
      if (!rules.isValid && !this.judge.accepts(getOwn(this.judge.schemas, name) ?? false, given, 'request')) continue;
      const result = validator(
        value,
        (message, ...path) => void rules.faults.add([...loc, ...path], complaints.refused(message)),
      );
      if (result instanceof Promise) {
        result.catch(() => {});
        throw new TypeError(
          `The validator for ${name} returned a promise. Put checks that wait in a provider or handler.`,
        );
      }
      if (result !== undefined) value = result;
    }
    return value;
  }
}

/** The first default among a property's schemas that all of them accept. */
export function defaultFor(judge: Judge, schemas: Schema[]): { value: unknown } | undefined {
  return schemas
    .map((schema) => judge.defaultOf(schema))
    .find(
      (found) =>
        found && (schemas.length === 1 || schemas.every((each) => judge.accepts(each, found.value, 'request'))),
    );
}

export function filter(judge: Judge, schema: Schema, value: unknown, direction: Direction, rules?: Rules): unknown {
  return judge.sitting(() => new Filter(judge, direction, rules).visit([schema], value));
}
