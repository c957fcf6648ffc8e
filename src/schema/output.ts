/** Values on their way out: filtered, judged, and written as JSON. */
import type { Schema } from '../contract/model.js';
import { isRecord } from '../contract/record.js';
import type { Fault, Loc } from './fault.js';
import { filter } from './filter.js';
import type { Judge } from './judge.js';
import { complaints } from './messages.js';
import { type Outline, type OutlineField, outlineOf } from './outline.js';
import { dateFormatOf, stringify, toPlain } from './plain.js';
import { scalarCode } from './scalar-code.js';
import { perSchema, Source } from './source.js';
import { branchFor } from './union.js';

/** A reply that breaks the contract. Its message is for the log, and holds none of the reply's values. */
export class ReplyError extends Error {
  override name = 'ReplyError';

  static of(faults: Pick<Fault, 'loc' | 'msg'>[]): ReplyError {
    return new ReplyError(faults.map(({ loc, msg }) => `${loc.join('.')}: ${msg}`).join('; '));
  }
}

type Write = (value: unknown) => string;

/** Stops the fast path, which does not know where it is. The plain one then finds the fault. */
const MISMATCH = Symbol('mismatch');

function mismatch(): never {
  throw MISMATCH;
}

const IS_PLAIN_OBJECT = `typeof value === 'object' && value !== null && !Array.isArray(value) &&
  value.toJSON === undefined && value[Symbol.toStringTag] === undefined`;

export class Output {
  readonly judge: Judge;
  /** One pass that checks, filters and writes, as code for the everyday shapes. */
  private readonly fastWriterOf: (schema: Schema) => Write;

  constructor(judge: Judge) {
    this.judge = judge;
    this.fastWriterOf = perSchema(judge, (schema) => this.compile(schema));
  }

  /** The plain way. What is judged is the filtered value, because that is what the client gets. */
  check(schema: Schema, value: unknown, loc: Loc): unknown {
    const kept = filter(this.judge, schema, value, 'reply');
    if (kept === undefined) throw ReplyError.of([{ loc, ...complaints.missing }]);
    if (!this.judge.accepts(schema, kept, 'reply')) {
      throw ReplyError.of(this.judge.faults(schema, kept, 'reply', { loc, limit: 10 }));
    }
    return kept;
  }

  writer(schema: Schema, loc: Loc): Write {
    const write = this.fastWriterOf(schema);
    return (value) => {
      try {
        return write(value);
      } catch (error) {
        if (error !== MISMATCH) throw error;
        return stringify(this.check(schema, value, loc));
      }
    };
  }

  private compile(schema: Schema): Write {
    const { judge } = this;
    const accepts = judge.testOf(schema, 'reply');
    const written = (kept: unknown): string => (kept !== undefined && accepts(kept) ? stringify(kept) : mismatch());
    const general: Write = (value) => written(value === null ? null : filter(judge, schema, value, 'reply'));
    const outline = outlineOf(judge, schema, 'reply');
    switch (outline.kind) {
      case 'scalar': {
        const format = dateFormatOf(judge.schemas, [schema]);
        return (value) => written(toPlain(value, () => format));
      }
      case 'object':
        return this.compileObject(outline.fields, general);
      case 'array':
        return this.compileArray(outline, general);
      case 'tagged': {
        const writers = outline.branches.map(this.fastWriterOf);
        return (value) => {
          const isPlain = isRecord(value) && value.toJSON === undefined;
          return ((isPlain && writers[branchFor(outline.tag, value) ?? -1]) || general)(value);
        };
      }
      case 'nullable': {
        const write = this.fastWriterOf(outline.inner);
        return (value) => (value === null ? written(null) : write(value));
      }
      default:
        return general;
    }
  }

  /** An expression that gives the JSON of `item`. */
  private itemCode(source: Source, schema: Schema): string {
    const call = `${source.bind(this.fastWriterOf(schema))}(item)`;
    return scalarCode(this.judge, source, schema, call);
  }

  private compileObject(fields: OutlineField[], general: Write): Write {
    const source = new Source();
    let follows: 'no' | 'maybe' | 'yes' = 'no';
    const statements = fields.map(({ name, schema, isRequired }) => {
      const [first, later] = ['{', ','].map((lead) => source.literal(`${lead}${JSON.stringify(name)}:`));
      const key = { no: first, maybe: `(json === '' ? ${first} : ${later})`, yes: later }[follows];
      follows = isRequired || follows === 'yes' ? 'yes' : 'maybe';
      // Every schema refuses `undefined`, so a required field needs no test of its own.
      return `item = value[${source.literal(name)}];
        ${isRequired ? '' : 'if (item !== undefined)'} json += ${key} + (${this.itemCode(source, schema)});`;
    });
    return source.compile(`
      if (!(${IS_PLAIN_OBJECT})) return ${source.bind(general)}(value);
      let json = '', item;
      ${statements.join('\n')}
      return json === '' ? '{}' : json + '}';`);
  }

  private compileArray({ item, least, most }: Outline & { kind: 'array' }, general: Write): Write {
    const source = new Source();
    return source.compile(`
      if (!Array.isArray(value) || value.length < ${source.bind(least)} || value.length > ${source.bind(most)}) {
        return ${source.bind(general)}(value);
      }
      let json = '[';
      for (let index = 0; index < value.length; index++) {
        const item = value[index];
        if (index > 0) json += ',';
        json += ${this.itemCode(source, item)};
      }
      return json + ']';`);
  }
}
