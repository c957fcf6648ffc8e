import type { Code } from '../codes.js';
import type { Diagnostic } from '../diagnostic.js';

/** Where a value and its key start in the text. */
export interface Outline {
  keyOffset: number;
  offset: number;
  children?: Map<string, Outline>;
}

export interface TextFault {
  code: Code;
  offset: number;
  message: string;
}

/** `outline` is absent where the text could not be understood. */
export interface Parsed {
  value?: unknown;
  outline?: Outline;
  faults: TextFault[];
}

const excerptWidth = 120;

/** One file of a document. A document that was given as an object is a file without text. */
export class SourceFile {
  readonly url: string;
  /** How messages name it. */
  readonly name: string;
  readonly #text: string | undefined;
  readonly #outline: Outline | undefined;
  #lineStarts: number[] | undefined;

  constructor(url: string, name: string, text?: string, outline?: Outline) {
    this.url = url;
    this.name = name;
    this.#text = text;
    this.#outline = outline;
  }

  /** An object or a list is shown by its key, since its own text may start on a later line. */
  offsetOf(keys: readonly string[], part: 'key' | 'value'): number {
    let outline = this.#outline;
    for (const key of keys) outline = outline?.children?.get(key) ?? outline;
    if (!outline) return 0;
    return part === 'key' || outline.children ? outline.keyOffset : outline.offset;
  }

  /** A number as it was spelt, so that `version: 1.10` keeps its zero. */
  spellingOf(keys: readonly string[]): string | undefined {
    const offset = this.offsetOf(keys, 'value');
    return this.#text?.slice(offset, offset + 64).match(/^[\d.][\w.+-]*/)?.[0];
  }

  describe(offset: number): Pick<Diagnostic, 'position' | 'excerpt'> | undefined {
    const text = this.#text;
    if (text === undefined) return undefined;
    this.#lineStarts ??= [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
    const line = this.#lineStarts.findLastIndex((start) => start <= offset);
    const start = this.#lineStarts[line] ?? 0;
    const end = this.#lineStarts[line + 1] ?? text.length;

    const from = offset - start > excerptWidth - 20 ? offset - excerptWidth / 2 : start;
    const before = text.slice(from, offset).trimStart();
    const after = text.slice(offset, Math.min(end, offset + excerptWidth - before.length));
    return {
      position: { file: this.name, line: line + 1, column: offset - start + 1 },
      excerpt: { text: (before + after).trimEnd(), index: before.length },
    };
  }
}
