import type { Model, NamedSchemas, Schema } from '../contract/model.js';
import { ASSERTIONS } from './assertions.js';
import { reachableNames, subschemasOf } from './children.js';
import { Engine, type Test } from './engine.js';
import { explain } from './explain.js';
import { type Fault, Faults, type Loc } from './fault.js';
import { stringFormats } from './formats.js';
import { lazily } from './lazily.js';
import type { Format } from './rules.js';
import { annotatedPartsOf, type Direction, resolve } from './structure.js';
import { type Translation, translate } from './translate.js';

/** A direction, or a reply that is still to be filtered. */
export type View = Direction | 'draft';

/** Says whether values satisfy the schemas of one model. Ajv compiles each schema when it is first asked about. */
export class Judge {
  readonly schemas: NamedSchemas;
  readonly bigint: boolean;
  private readonly formats: Translation['formats'];
  private readonly engine = new Engine();
  private readonly tests = new WeakMap<object, Map<string, Test>>();
  private readonly namedTests = new Map<string, Test>();
  private readonly leafTests = new Map<string, Test>();
  private readonly remembered = new Map<Test, Map<object, boolean>>();
  private sittings = 0;

  constructor(model: Pick<Model, 'schemas' | 'bigint'>, { formats }: { formats?: Record<string, Format> } = {}) {
    this.schemas = model.schemas;
    this.bigint = model.bigint;
    this.formats = stringFormats(formats);
  }

  /** `hidden` names properties that an enclosing schema excuses from `required`. */
  accepts(schema: Schema, value: unknown, view: View, hidden: readonly string[] = []): boolean {
    return this.testOf(schema, view, hidden)(value);
  }

  faults(schema: Schema, value: unknown, direction: Direction, options: { loc?: Loc; limit?: number } = {}): Fault[] {
    const faults = new Faults(options.limit ?? 100);
    if (!this.accepts(schema, value, direction)) {
      explain(this, schema, value, { direction, loc: options.loc ?? [], faults, fromText: false });
    }
    return faults.list;
  }

  /** What a request that leaves the value out gets. Real documents have defaults that break their own schema. */
  defaultOf(schema: Schema): { value: unknown } | undefined {
    const part = annotatedPartsOf(this.schemas, schema).find((each) => each.default !== undefined);
    return part && this.accepts(schema, part.default, 'request') ? { value: part.default } : undefined;
  }

  testOf(schema: Schema, view: View, hidden: readonly string[] = []): Test {
    if (typeof schema === 'boolean') return () => schema;
    const tests = this.tests.get(schema) ?? new Map<string, Test>();
    const key = hidden.length === 0 ? view : JSON.stringify([view, hidden]);
    let test = tests.get(key);
    if (!test) {
      test = lazily(() => this.compile(schema, view, hidden));
      this.tests.set(schema, tests.set(key, test));
    }
    return test;
  }

  /** Compiles now what `testOf` would on first use. Each schema that it refers to is compiled by itself. */
  precompile(schema: Schema, direction: Direction): void {
    this.accepts(schema, null, direction);
  }

  /**
   * Runs work during which no value changes, so that verdicts on recursive schemas can be remembered. Without that,
   * a union inside itself takes exponential time.
   */
  sitting<Result>(work: () => Result): Result {
    this.sittings++;
    try {
      return work();
    } finally {
      if (--this.sittings === 0 && this.remembered.size > 0) this.remembered.clear();
    }
  }

  private compile(schema: Exclude<Schema, boolean>, view: View, hidden: readonly string[]): Test {
    if (schema.$ref !== undefined && hidden.length === 0 && Object.keys(schema).length === 1) {
      return this.namedTestOf(schema.$ref, view, hidden);
    }
    const { schemas, bigint, formats, engine } = this;
    const translation: Translation = {
      ...{ schemas, bigint, formats, engine },
      direction: view === 'request' ? 'request' : 'reply',
      draft: view === 'draft',
      testOf: (other, names) => this.testOf(other, view, names),
      namedTestOf: (name, names) => this.namedTestOf(name, view, names),
    };
    const compile = (): Test => engine.compile(translate(schema, translation, hidden));
    if (subschemasOf(schema).length > 0 || schema.$ref !== undefined || schema.required || schema.dependentRequired)
      return compile();
    // A document has `{ type: string }` in hundreds of places, and each compilation takes a millisecond.
    const key = JSON.stringify(ASSERTIONS.map((keyword) => (keyword in schema ? [schema[keyword]] : 0)));
    const test = this.leafTests.get(key) ?? compile();
    this.leafTests.set(key, test);
    return test;
  }

  private namedTestOf(name: string, view: View, hidden: readonly string[]): Test {
    const key = JSON.stringify([name, view, hidden]);
    let named = this.namedTests.get(key);
    if (!named) {
      const schema = resolve(this.schemas, name);
      const test = this.testOf(schema, view, hidden);
      named = reachableNames(this.schemas, schema).has(name) ? this.remembering(test) : test;
      this.namedTests.set(key, named);
    }
    return named;
  }

  private remembering(test: Test): Test {
    const recall: Test = (value) => {
      if (typeof value !== 'object' || value === null) return test(value);
      if (this.sittings === 0) return this.sitting(() => recall(value));
      let verdicts = this.remembered.get(test);
      if (!verdicts) {
        verdicts = new Map();
        this.remembered.set(test, verdicts);
      }
      const verdict = verdicts.get(value) ?? test(value);
      verdicts.set(value, verdict);
      return verdict;
    };
    return recall;
  }
}
