import type { Model, Schema } from '../../contract/model.js';
import { defaultFor } from '../../schema/filter.js';
import { Judge } from '../../schema/judge.js';
import { resolve } from '../../schema/structure.js';
import { GLOBAL_TYPES, Names, pascalCase } from '../names.js';
import { docComment, typeAlias } from '../source-text.js';
import { referencesIn, type Shape } from './shape.js';
import { Shaper } from './shaper.js';
import { translate } from './translate.js';
import { AS_WRITTEN, isOutgoing, type Side, type View } from './view.js';

/** `index.ts` exports the schemas' types beside these. */
const INDEX_EXPORTS = ['Handlers', 'Schemas', 'Security', 'Users', 'Validators', 'Webhooks'];

const VARIANTS: Record<Side, { suffix: string; meaning: string }> = {
  written: { suffix: '', meaning: 'as it is written' },
  input: { suffix: 'Input', meaning: 'as a client sends it' },
  parsed: { suffix: 'Parsed', meaning: 'as a handler gets it' },
  reply: { suffix: 'Reply', meaning: 'as a handler gives it' },
  output: { suffix: 'Output', meaning: 'as a client gets it' },
};

interface Shaped {
  shape: Shape;
  references: string[];
  /** Equal for two views that make the same type of a schema, apart from what it refers to. */
  signature: string;
}

function keyOf(name: string, { side, files }: View): string {
  return `${side} ${files} ${name}`;
}

/** The named types of a model. A view gets a type of its own only where it differs from the schema as written. */
export class TypeCatalog {
  readonly #model: Model;
  readonly #judge: Judge;
  readonly #names = new Names([...GLOBAL_TYPES, ...INDEX_EXPORTS]);
  readonly #shapes = new Map<string, Shaped>();
  readonly #differences = new Map<string, boolean>();
  readonly #types = new Map<string, { schemaName: string; view: View; name: string }>();

  constructor(model: Model) {
    this.#model = model;
    this.#judge = new Judge(model);
    const names = Object.keys(model.schemas);
    const isKept = (name: string): boolean => pascalCase(name, 'Schema') === name && !this.#names.has(name);
    // A name that is fine as it stands is not given away to one that had to be changed.
    for (const schemaName of [...names.filter(isKept), ...names.filter((name) => !isKept(name))]) {
      const wanted = pascalCase(schemaName, 'Schema');
      const isReserved = GLOBAL_TYPES.includes(wanted) || INDEX_EXPORTS.includes(wanted);
      const name = this.#names.claim(isReserved ? `${wanted}Schema` : wanted);
      this.#types.set(keyOf(schemaName, AS_WRITTEN), { schemaName, view: AS_WRITTEN, name });
    }
  }

  /** Whether a request that lacks a value of these schemas is given a default. */
  readonly isFilled = (given: Schema[]): boolean => defaultFor(this.#judge, given) !== undefined;

  /** The source of a schema's type. `qualify` says how the file at hand names a type of `schemas.ts`. */
  typeOf(schema: Schema, view: View, qualify: (name: string) => string): string {
    return this.#translate(new Shaper(this.#model, view, this.isFilled).shapeOf(schema), view, qualify);
  }

  /** Each schema's type, followed by the variants that have been asked for. Call it last. */
  declarations(): string[] {
    const bySchema = new Map(Object.keys(this.#model.schemas).map((name) => [name, [] as string[]]));
    // Translating one type may add others to the map, which the loop then reaches.
    for (const { schemaName, view, name } of this.#types.values()) {
      const schema = resolve(this.#model.schemas, schemaName);
      const comment =
        view === AS_WRITTEN
          ? docComment(typeof schema === 'boolean' ? {} : { ...schema, title: undefined })
          : `/** {@link ${this.#nameOf(schemaName, AS_WRITTEN)}}, ${VARIANTS[view.side].meaning}${view.files ? ' in a form' : ''}. */\n`;
      const type = this.#translate(this.#shaped(schemaName, view).shape, view, (local) => local);
      bySchema.get(schemaName)?.push(typeAlias(name, type, comment));
    }
    return [...bySchema.values()].flat();
  }

  #translate(shape: Shape, view: View, qualify: (name: string) => string): string {
    return translate(shape, { nameOf: (name) => qualify(this.#nameOf(name, view)), readonlyArrays: isOutgoing(view) });
  }

  #nameOf(schemaName: string, wanted: View): string {
    const view = this.#simplest(schemaName, wanted);
    const key = keyOf(schemaName, view);
    let type = this.#types.get(key);
    if (!type) {
      const name = `${this.#nameOf(schemaName, AS_WRITTEN)}${view.files ? 'Form' : ''}${VARIANTS[view.side].suffix}`;
      type = { schemaName, view, name: this.#names.claim(name) };
      this.#types.set(key, type);
    }
    return type.name;
  }

  #simplest(name: string, view: View): View {
    if (view === AS_WRITTEN || !this.#differs(name, view, AS_WRITTEN)) return AS_WRITTEN;
    const withoutFiles = { ...view, files: false };
    return view.files && this.#differs(name, view, withoutFiles) ? view : withoutFiles;
  }

  /** Whether two views differ on the schema, or on any that it leads to. */
  #differs(root: string, view: View, other: View): boolean {
    const key = (name: string): string => keyOf(keyOf(name, view), other);
    const reached = new Set([root]);
    for (const name of reached) {
      const known = this.#differences.get(key(name));
      if (known === false) continue;
      const { signature, references } = this.#shaped(name, view);
      if (known || signature !== this.#shaped(name, other).signature) {
        this.#differences.set(key(root), true);
        return true;
      }
      for (const next of references) reached.add(next);
    }
    for (const name of reached) this.#differences.set(key(name), false);
    return false;
  }

  #shaped(name: string, view: View): Shaped {
    let shaped = this.#shapes.get(keyOf(name, view));
    if (!shaped) {
      const shape = new Shaper(this.#model, view, this.isFilled).shapeOf(resolve(this.#model.schemas, name));
      const json = JSON.stringify(shape);
      const signature = isOutgoing(view) ? json.replaceAll('"type":"array"', '"type":"readonly array"') : json;
      shaped = { shape, references: referencesIn(shape), signature };
      this.#shapes.set(keyOf(name, view), shaped);
    }
    return shaped;
  }
}
