import { _, Ajv2020, type Schema } from 'ajv/dist/2020.js';
import { compilePattern } from '../contract/pattern.js';
import { isLazy } from './lazily.js';

export type Test = (value: unknown) => boolean;
export type AjvSchema = boolean | Record<string, unknown>;

/** Ajv, set up to give verdicts only, with one more keyword through which a schema can call any test. */
export class Engine {
  private readonly tests: Test[] = [];
  private readonly ajv = new Ajv2020({
    // The model is already checked, and compiling the meta-schema would be most of the start-up time.
    meta: false,
    validateSchema: false,
    addUsedSchema: false,
    strict: false,
    strictNumbers: true,
    messages: false,
    logger: false,
    code: {
      optimize: false,
      regExp: Object.assign((pattern: string) => compilePattern(pattern), { code: 'compilePattern' }),
    },
  });

  constructor() {
    this.ajv.addKeyword({
      keyword: 'passes',
      code: (context) => {
        const test = this.tests[context.schema] as Test;
        const name = context.gen.scopeValue('func', { ref: test });
        context.pass(isLazy(test) ? _`${name}.current(${context.data})` : _`${name}(${context.data})`);
      },
    });
  }

  passes(test: Test): AjvSchema {
    return { passes: this.tests.push(test) - 1 };
  }

  compile(schema: AjvSchema): Test {
    return this.ajv.compile(schema as Schema);
  }
}
