import type { Example, Model, Schema, SchemaObject } from '../../contract/model.js';
import { Judge } from '../judge.js';
import type { Format } from '../rules.js';
import type { Direction } from '../structure.js';
import { attemptValue } from './attempts.js';
import { type Drawing, type Fullness, Impossible, type Place } from './drawing.js';
import type { Random } from './random.js';
import { type Viewpoint, withoutHidden } from './sites.js';

export interface SampleOptions {
  direction: Direction;
  random: Random;
  /** The name of the field or parameter, which hints at what it holds. */
  name?: string;
  /** Whether the schema's examples are preferred. Default: true. */
  examples?: boolean;
  /** Default: `'all'`. */
  fullness?: Fullness;
  /** Whether `format: binary` gives a `File`, as in a form, instead of text. */
  files?: boolean;
}

/** No value was found that meets a schema. */
export class SampleError extends Error {
  override name = 'SampleError';

  constructor({ loc, cause }: Impossible) {
    super(`No value was found for ${loc.length > 0 ? loc.join('.') : 'the schema'}: ${cause}.`);
  }
}

const ATTEMPTS = 24;
/** After this many values, the rest of a sample has only what is required. */
const ROOMY_VALUES = 400;
const MOST_REFUSALS = 3000;
const VARIED: Fullness[] = ['some', 'all', 'none', 'some'];

/** Compiling validators is most of the cost of a first sample, so samplers of one model share them. */
const judges = new WeakMap<Model, Judge>();

interface Conjunction {
  schema?: Schema;
  longer: WeakMap<SchemaObject, Conjunction>;
}

/** Makes values that satisfy a model's schemas. Every value has been accepted by the judge that serves requests. */
export class Sampler {
  readonly judge: Judge;
  readonly #conjunctions: Conjunction = { longer: new WeakMap() };

  constructor(
    readonly model: Model,
    readonly formats?: Record<string, Format>,
  ) {
    this.judge = (formats ? undefined : judges.get(model)) ?? new Judge(model, { formats });
    if (!formats) judges.set(model, this.judge);
  }

  viewpoint(direction: Direction): Viewpoint {
    return { schemas: this.model.schemas, judge: this.judge, direction };
  }

  /** Throws a `SampleError` that names the place and the cause if no value is found. */
  sample(schema: Schema, options: SampleOptions): unknown {
    // Most first tries are right, and judging only the whole spares a validator for each part.
    let value = this.#draw(schema, options, false);
    if (value instanceof Impossible || !this.judge.accepts(schema, value, options.direction)) {
      value = this.#draw(schema, options, true);
    }
    if (value instanceof Impossible) throw new SampleError(value);
    return value;
  }

  /** Those of the examples that satisfy the schema, without their hidden fields. */
  validExamples(schema: Schema, examples: Example[] | undefined, direction: Direction): Example[] {
    return (examples ?? [])
      .map((example) => ({ ...example, value: withoutHidden(this.viewpoint(direction), [schema], example.value) }))
      .filter(({ value }) => value !== undefined && this.judge.accepts(schema, value, direction));
  }

  #draw(root: Schema, options: SampleOptions, careful: boolean): unknown {
    const { direction, random, name = '', examples = true, fullness = 'all', files = false } = options;
    const hopeless = new Map<Schema, { depth: number; failure: Impossible }>();
    let [made, refusals] = [0, 0];

    const draw = (given: Schema[], place: Place): unknown => {
      const schema = this.conjunction(given);
      const known = hopeless.get(schema);
      if (known && known.depth <= place.loc.length) return known.failure;
      let failure: Impossible | undefined;
      for (let attempt = place.attempt; !failure || (attempt < ATTEMPTS && refusals < MOST_REFUSALS); attempt++) {
        const usual = attempt < 2 ? place.fullness : (VARIED[attempt % VARIED.length] ?? 'some');
        const here: Place = {
          ...place,
          attempt,
          examples: place.examples && attempt < 2,
          fullness: ++made > ROOMY_VALUES && attempt < 3 ? 'none' : usual,
        };
        const value = attemptValue(drawing, given, here, files);
        if (!careful) return value;
        const refusal = value instanceof Impossible ? value : this.#refusal(schema, value, direction, place);
        if (!refusal) return value;
        failure ??= refusal;
        refusals++;
      }
      hopeless.set(schema, { depth: place.loc.length, failure });
      return failure;
    };

    const { schemas, bigint } = this.model;
    const shown: Drawing['shown'] = (given, example) => withoutHidden(this.viewpoint(direction), given, example);
    const drawing: Drawing = { schemas, bigint, formats: this.formats, direction, random, draw, shown };
    return draw([root], { loc: [], name, within: [], fullness, examples, attempt: 0 });
  }

  #refusal(schema: Schema, value: unknown, direction: Direction, { loc }: Place): Impossible | undefined {
    const [fault] = this.judge.faults(schema, value, direction, { limit: 1 });
    return fault && new Impossible([...loc, ...fault.loc], `each try was refused, the first with "${fault.msg}"`);
  }

  /** The same schemas always give the same object, because the judge keeps its validators by identity. */
  conjunction(given: Schema[]): Schema {
    if (given.includes(false)) return false;
    const parts = given.filter((schema) => typeof schema !== 'boolean');
    if (parts.length < 2) return parts[0] ?? true;
    let node = this.#conjunctions;
    for (const part of parts) {
      const next = node.longer.get(part) ?? { longer: new WeakMap() };
      node.longer.set(part, next);
      node = next;
    }
    node.schema ??= { allOf: parts };
    return node.schema;
  }
}
