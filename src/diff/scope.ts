import type { Schema } from '../contract/model.js';
import type { Direction } from '../schema/structure.js';
import type { Age, ChangeCode, Difference, Origin } from './change.js';
import type { Prover } from './schemas/prover.js';
import type { Side } from './schemas/shape.js';

export interface Finding extends Difference {
  breaking: boolean;
  direction: Direction;
  operation: string | undefined;
  at: string;
  /** The nodes around it, innermost first, for when its own has no place. */
  around: Origin[];
}

/** What all scopes of one comparison share. */
export interface Comparison extends Record<Age, Side> {
  prover: Prover;
  findings: Finding[];
}

/** Some part of the API that both documents have. `direction` says who sends it: the client, or the API. */
export class Scope {
  constructor(
    readonly comparison: Comparison,
    readonly direction: Direction = 'request',
    readonly operation: string | undefined = undefined,
    readonly at: string[] = [],
    readonly around: Origin[] = [],
  ) {}

  /** A part of this one, which `node` describes. */
  within(name: string | undefined, node: object, age: Age = 'new'): Scope {
    const at = name === undefined ? this.at : [...this.at, name];
    return new Scope(this.comparison, this.direction, this.operation, at, [{ age, node }, ...this.around]);
  }

  /** For what travels the other way. */
  reversed(): Scope {
    const direction = this.direction === 'request' ? 'reply' : 'request';
    return new Scope(this.comparison, direction, this.operation, this.at, this.around);
  }

  breaking(code: ChangeCode, message: string, key?: string): void {
    this.#recordHere(true, code, message, key);
  }

  safe(code: ChangeCode, message: string, key?: string): void {
    this.#recordHere(false, code, message, key);
  }

  /** Less may be sent than before, which breaks a client that sends. */
  tightened(code: ChangeCode, message: string, key?: string): void {
    this.#recordHere(this.direction === 'request', code, message, key);
  }

  /** More may be sent than before, which breaks a client that receives. */
  loosened(code: ChangeCode, message: string, key?: string): void {
    this.#recordHere(this.direction === 'reply', code, message, key);
  }

  required(was: boolean, is: boolean): void {
    if (is && !was) this.tightened('required-changed', 'It is now required.', 'required');
    if (was && !is) this.loosened('required-changed', 'It is no longer required.', 'required');
  }

  schemas(was: Schema, is: Schema, root = ''): void {
    const { comparison, direction } = this;
    const [old, current] = [comparison.old.shapeOf([was]), comparison.new.shapeOf([is])];
    const [sent, expected] = direction === 'request' ? [old, current] : [current, old];
    const reported = new Set<string>();
    for (const question of [
      { inner: sent, outer: expected, direction, mode: 'usage' } as const,
      { inner: expected, outer: sent, direction, mode: 'survey' } as const,
    ]) {
      for (const { path, difference } of comparison.prover.explain(question)) {
        const key = `${path} ${difference.message}`;
        if (reported.has(key)) continue;
        reported.add(key);
        this.record(question.mode === 'usage', difference, (root + path).replace(/^\./, ''));
      }
    }
  }

  record(breaking: boolean, difference: Difference, path = ''): void {
    const { direction, operation, around } = this;
    const at = [...this.at, path].filter(Boolean).join(', ');
    this.comparison.findings.push({ ...difference, breaking, direction, operation, at, around });
  }

  #recordHere(breaking: boolean, code: ChangeCode, message: string, key: string | undefined): void {
    const [here] = this.around;
    this.record(breaking, { code, message, origin: here && key !== undefined ? { ...here, key } : here });
  }
}
