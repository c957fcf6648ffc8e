/** Values on their way in: judged as written, then filtered, completed with defaults, and given to the validators. */
import type { Schema } from '../contract/model.js';
import { reachableNames } from './children.js';
import { explain } from './explain.js';
import type { Faults, Loc } from './fault.js';
import { defaultFor, filter } from './filter.js';
import type { Judge } from './judge.js';
import { complaints } from './messages.js';
import { type OutlineField, outlineOf, perSchema } from './outline.js';
import type { Validator } from './rules.js';
import { byTag, IS_PLAIN_OBJECT, Source } from './source.js';

/** Returns what the handler gets. If it has added faults, that is of no use. */
export type Admit = (value: unknown, faults: Faults, loc: Loc) => unknown;

type Keep = (value: unknown) => unknown;

/** A pattern with groups can fill the engine's stack on megabytes of text. */
const isOverflow = (error: unknown): boolean => error instanceof RangeError && error.message.includes('call stack');

export class Intake {
  readonly judge: Judge;
  private readonly validators: Record<string, Validator<unknown>>;
  /** The filter for a valid value, as code for the everyday shapes. */
  private readonly keeperOf: (schema: Schema) => Keep;

  constructor(judge: Judge, validators: Record<string, Validator<unknown>> = {}) {
    this.judge = judge;
    this.validators = validators;
    this.keeperOf = perSchema(judge, (schema) => this.compile(schema));
  }

  admitter(schema: Schema, { fromText }: { fromText: boolean }): Admit {
    const { judge, validators } = this;
    const accepts = judge.testOf(schema, 'request');
    const names = Object.keys(validators);
    const reachable = names.length > 0 ? reachableNames(judge.schemas, schema) : undefined;
    const hasRules = names.some((name) => reachable?.has(name));
    const keep = this.isKeptWhole(schema) ? undefined : this.keeperOf(schema);
    return (value, faults, loc) => {
      let isValid: boolean;
      try {
        isValid = accepts(value);
        if (!isValid) explain(judge, schema, value, { direction: 'request', loc, faults, fromText });
      } catch (error) {
        if (!isOverflow(error)) throw error;
        faults.add(loc, complaints.refused('Input is too large to be checked against its schema'));
        return value;
      }
      if (hasRules && !faults.isFull)
        return filter(judge, schema, value, 'request', { validators, faults, loc, isValid });
      return isValid && keep ? keep(value) : value;
    };
  }

  private isKeptWhole(schema: Schema): boolean {
    return schema === true || (!this.judge.bigint && outlineOf(this.judge, schema, 'request').kind === 'scalar');
  }

  private compile(schema: Schema): Keep {
    const general: Keep = (value) => filter(this.judge, schema, value, 'request');
    const outline = outlineOf(this.judge, schema, 'request');
    if (outline.kind === 'object') return this.compileObject(outline.fields, general);
    if (outline.kind === 'array') return this.compileArray(outline.item, general);
    if (outline.kind === 'tagged') return byTag(outline.tag, outline.branches.map(this.keeperOf), general);
    if (outline.kind === 'nullable') {
      const keep = this.keeperOf(outline.inner);
      return (value) => (value === null ? null : keep(value));
    }
    return general;
  }

  private compileArray(item: Schema, general: Keep): Keep {
    const source = new Source();
    const kept = this.isKeptWhole(item) ? 'value' : `value.map((item) => ${source.call(this.keeperOf(item), 'item')})`;
    return source.compile(`return Array.isArray(value) ? ${kept} : ${source.call(general, 'value')};`);
  }

  private compileObject(fields: OutlineField[], general: Keep): Keep {
    const source = new Source();
    const statements = fields.map(({ name, given, schema }) => {
      const field = `[${source.literal(name)}]`;
      const kept = this.isKeptWhole(schema) ? 'item' : source.call(this.keeperOf(schema), 'item');
      const present = `if ((item = value${field}) !== undefined) kept${field} = ${kept};`;
      const fallback = defaultFor(this.judge, given);
      if (!fallback) return present;
      const isPlain = (typeof fallback.value !== 'object' || fallback.value === null) && !this.judge.bigint;
      // Any other default is filtered and completed in its turn, which the filter does for an object without it.
      const holder: Schema = { properties: { [name]: schema } };
      const fill = (): unknown => (filter(this.judge, holder, {}, 'request') as Record<string, unknown>)[name];
      return `${present} else kept${field} = ${isPlain ? source.bind(fallback.value) : `${source.bind(fill)}()`};`;
    });
    return source.compile(`
      if (!(${IS_PLAIN_OBJECT})) return ${source.call(general, 'value')};
      const kept = {};
      let item;
      ${statements.join('\n')}
      return kept;`);
  }
}
