/**
 * Finds the faults of a value that Ajv has refused, by asking it about ever smaller pieces. Its own `allErrors` cannot
 * stop at a limit, and reports every branch of every union.
 */
import type { Schema, SchemaObject } from '../contract/model.js';
import { isRecord } from '../contract/record.js';
import { type Applying, applying } from './applying.js';
import { ASSERTIONS, type Assertion } from './assertions.js';
import { itemSchemas, propertySchemas } from './children.js';
import { branchesForType, closestBranch } from './closest.js';
import { type Complaint, Faults, type Loc } from './fault.js';
import type { Judge } from './judge.js';
import { complaints, failures, wrongType } from './messages.js';
import { shownInput } from './secrets.js';
import { type Direction, partsOf, typesOf } from './structure.js';
import type { Union } from './union.js';

export interface Inquiry {
  direction: Direction;
  /** Where the value as a whole stands in the request. */
  loc: Loc;
  faults: Faults;
  /** Whether the value was converted from text. */
  fromText: boolean;
}

const knownAssertions = new WeakMap<SchemaObject, [Assertion, SchemaObject][]>();

/** Each assertion as a schema of its own. The two formats that change what a type admits go with every one. */
function assertionsIn(part: SchemaObject): [Assertion, SchemaObject][] {
  let found = knownAssertions.get(part);
  if (!found) {
    const format = part.format === 'binary' || part.format === 'int64' ? part.format : undefined;
    found = ASSERTIONS.filter((keyword) => keyword in part).map((keyword) => [
      keyword,
      { format, [keyword]: part[keyword] },
    ]);
    knownAssertions.set(part, found);
  }
  return found;
}

class Explanation {
  private readonly judge: Judge;
  private readonly root: Schema;
  private readonly inquiry: Inquiry;
  private told = 0;

  constructor(judge: Judge, root: Schema, inquiry: Inquiry) {
    this.judge = judge;
    this.root = root;
    this.inquiry = inquiry;
  }

  /** For a value that fails at least one of these schemas. It always tells something. */
  visit(schemas: Schema[], value: unknown, path: Loc): void {
    const before = this.told;
    const found = applying(this.judge, schemas, value, this.inquiry.direction, (union, matching) =>
      this.decide(union, matching, value, path),
    );
    if (this.checkOwn(found.parts, value, path)) {
      if (Array.isArray(value)) this.checkItems(found, value, path);
      else if (isRecord(value)) this.checkProperties(found, value, path);
    }
    if (this.told === before) this.tell(path, complaints.forbidden, value);
  }

  private accepts(schema: Schema, value: unknown): boolean {
    return this.judge.accepts(schema, value, this.inquiry.direction);
  }

  private tell(path: Loc, complaint: Complaint, value?: unknown): void {
    const { direction, loc, faults } = this.inquiry;
    const isShown = direction === 'request' && value !== undefined;
    faults.add(
      [...loc, ...path],
      complaint,
      isShown ? shownInput(this.judge.schemas, this.root, loc, path, value) : undefined,
    );
    this.told++;
  }

  private decide({ keyword, branches, tag }: Union, matching: Schema[], value: unknown, path: Loc): Schema[] {
    if (matching.length > 1 && keyword === 'oneOf') this.tell(path, complaints.ambiguous, value);
    if (matching.length > 0) return matching;
    if (tag && isRecord(value)) {
      const at = [...path, tag.name];
      if (!Object.hasOwn(value, tag.name)) this.tell(at, complaints.tagMissing(tag.name));
      else this.tell(at, complaints.tagInvalid(tag.name, [...tag.branches.keys()]), value[tag.name]);
      return [];
    }
    const { judge, inquiry } = this;
    const fitting = branchesForType(judge, branches, value);
    if (fitting.length === 0) {
      const types = new Set(branches.flatMap((branch) => typesOf(judge.schemas, branch) ?? []));
      this.tell(path, wrongType([...types], value, inquiry.fromText), value);
      return [];
    }
    if (fitting.length === 1) return fitting;
    if (typeof value === 'object' && value !== null) return closestBranch(judge, fitting, value, inquiry.direction);
    this.tell(path, this.noAlternative(fitting, value), value);
    return [];
  }

  private noAlternative(branches: Schema[], value: unknown): Complaint {
    const lists = branches.map((branch) =>
      partsOf(this.judge.schemas, branch)
        .map((part) => ('const' in part ? [part.const] : part.enum))
        .find(Boolean),
    );
    if (lists.every((list) => list !== undefined)) return complaints.among(lists.flat());
    const reasons = branches.map((branch) => {
      const faults = new Faults(1);
      explain(this.judge, branch, value, { ...this.inquiry, faults });
      return faults.list[0]?.msg ?? '';
    });
    return complaints.noAlternative(reasons);
  }

  /** Returns whether the value has the right type. If not, nothing more is worth saying of it. */
  private checkOwn(parts: SchemaObject[], value: unknown, path: Loc): boolean {
    for (const part of parts) {
      for (const [keyword, alone] of assertionsIn(part)) {
        if (this.accepts(alone, value)) continue;
        if (keyword === 'type') {
          const isOutOfRange = typeof value === 'bigint' && part.format === 'int64';
          this.tell(
            path,
            isOutOfRange ? failures.format(part, value) : wrongType(part.type ?? [], value, this.inquiry.fromText),
            value,
          );
          return false;
        }
        this.tell(path, failures[keyword](part, value), value);
      }
      if (part.not !== undefined && this.accepts(part.not, value)) this.tell(path, complaints.forbidden, value);
    }
    return true;
  }

  private checkChild(schemas: Schema[], value: unknown, path: Loc, key: string | number): void {
    if (schemas.includes(false)) this.tell([...path, key], complaints.extra);
    else if (!schemas.every((schema) => this.accepts(schema, value))) this.visit(schemas, value, [...path, key]);
  }

  private checkItems({ parts }: Applying, items: unknown[], path: Loc): void {
    for (const { contains, minContains = 1, maxContains } of parts) {
      if (contains === undefined) continue;
      const matches = items.filter((item) => this.accepts(contains, item)).length;
      if (matches < minContains || matches > (maxContains ?? matches)) {
        this.tell(path, complaints.contains(minContains, maxContains));
      }
    }
    for (let index = 0; index < items.length && !this.inquiry.faults.isFull; index++) {
      this.checkChild(itemSchemas(parts, index), items[index], path, index);
    }
  }

  private checkProperties({ parts, hidden }: Applying, object: Record<string, unknown>, path: Loc): void {
    const demand = (name: string): void => {
      if (!Object.hasOwn(object, name) && !hidden.includes(name)) this.tell([...path, name], complaints.missing);
    };
    for (const { required, dependentRequired } of parts) {
      required?.forEach(demand);
      for (const name in dependentRequired) if (Object.hasOwn(object, name)) dependentRequired[name]?.forEach(demand);
    }
    for (const name of Object.keys(object)) {
      if (this.inquiry.faults.isFull) return;
      if (parts.some(({ propertyNames }) => propertyNames !== undefined && !this.accepts(propertyNames, name))) {
        this.tell([...path, name], complaints.badKey);
      }
      this.checkChild(propertySchemas(parts, name), object[name], path, name);
    }
  }
}

export function explain(judge: Judge, schema: Schema, value: unknown, inquiry: Inquiry): void {
  judge.sitting(() => new Explanation(judge, schema, inquiry).visit([schema], value, []));
}
