/** Values on their way out: filtered, judged, and written as JSON. */
import type { Schema } from '../contract/model.js';
import type { Fault, Loc } from './fault.js';
import { filter } from './filter.js';
import type { Judge } from './judge.js';
import { complaints } from './messages.js';
import { type Outline, type OutlineField, outlineOf, perSchema } from './outline.js';
import { dateFormatOf, stringify, toPlain } from './plain.js';
import { scalarCode } from './scalar-code.js';
import { byTag, IS_PLAIN_OBJECT, Source } from './source.js';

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
      case 'tagged':
        return byTag(outline.tag, outline.branches.map(this.fastWriterOf), general);
      case 'nullable': {
        const write = this.fastWriterOf(outline.inner);
        return (value) => (value === null ? written(null) : write(value));
      }
      default:
        return general;
    }
  }

  /** An expression that gives `lead` and then the JSON of `item`. */
  private itemCode(source: Source, schema: Schema, lead: string): string {
    const general = `${source.literal(lead)} + ${source.call(this.fastWriterOf(schema), 'item')}`;
    const scalar = scalarCode(this.judge, source, schema, lead);
    return scalar ? `${scalar.test} ? ${scalar.json} : ${general}` : general;
  }

  private compileObject(fields: OutlineField[], general: Write): Write {
    const source = new Source();
    const statements = fields.map(({ name, schema, isRequired }, index) => {
      const [first, later] = ['{', ','].map((mark) => this.itemCode(source, schema, `${mark}${JSON.stringify(name)}:`));
      const isLater = fields.slice(0, index).some((field) => field.isRequired);
      const json = isLater ? later : index === 0 ? first : `json === '' ? (${first}) : (${later})`;
      // Every schema refuses `undefined`, so a required field needs no test of its own.
      return `item = value[${source.literal(name)}];
        ${isRequired ? '' : 'if (item !== undefined)'} json += ${json};`;
    });
    return source.compile(`
      if (!(${IS_PLAIN_OBJECT})) return ${source.call(general, 'value')};
      let json = '', item;
      ${statements.join('\n')}
      return json === '' ? '{}' : json + '}';`);
  }

  private compileArray({ item, least, most }: Outline & { kind: 'array' }, general: Write): Write {
    const source = new Source();
    return source.compile(`
      if (!Array.isArray(value) || value.length < ${source.bind(least)} || value.length > ${source.bind(most)}) {
        return ${source.call(general, 'value')};
      }
      if (value.length === 0) return '[]';
      let item = value[0];
      let json = ${this.itemCode(source, item, '[')};
      for (let index = 1; index < value.length; index++) {
        item = value[index];
        json += ${this.itemCode(source, item, ',')};
      }
      return json + ']';`);
  }
}
