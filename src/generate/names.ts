import { ts } from './compiler.js';

/** Globals that generated code uses or that an import would be likely to hide. Fixed, so that output is too. */
export const GLOBAL_TYPES: readonly string[] = (
  'Array ArrayBuffer AsyncIterable Awaited BigInt Blob Boolean Buffer Date Error Exclude Extract File Function ' +
  'Iterable JSON Map NonNullable Number Object Omit Partial Pick Promise Readonly ReadonlyArray Record RegExp ' +
  'Required Set String Symbol Uint8Array'
).split(' ');

export const RESERVED_WORDS: readonly string[] = (
  'arguments await break case catch class const continue debugger default delete do else enum eval export exports ' +
  'extends false finally for function if implements import in instanceof interface let module new null package ' +
  'private protected public require return static super switch then this throw true try typeof undefined var void ' +
  'while with yield'
).split(' ');

function isNamePart(character: string): boolean {
  // The oldest target knows the fewest letters.
  return /[\p{L}\p{Nd}]/u.test(character) && ts.isIdentifierPart(character.codePointAt(0) ?? 0, ts.ScriptTarget.ES5);
}

export function wordsOf(text: string): string[] {
  const spaced = text.normalize().replace(/[^A-Za-z0-9]/gu, (character) => (isNamePart(character) ? character : ' '));
  return spaced.split(' ').filter(Boolean);
}

/** `fallback` stands in for a name without letters, and before one that begins with a digit. */
export function pascalCase(text: string, fallback: string): string {
  const name = wordsOf(text)
    .map((word) => word.replace(/^[a-z]/, (letter) => letter.toUpperCase()))
    .join('');
  return /^\p{L}/u.test(name) ? name : fallback + name;
}

export function camelCase(text: string, fallback: string): string {
  return pascalCase(text, fallback).replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (letters) => letters.toLowerCase());
}

/** Hands out names that are unique in one scope. */
export class Names {
  readonly #taken: Set<string>;

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  claim(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.#taken.has(name); count += 1) name = `${wanted}${count}`;
    this.#taken.add(name);
    return name;
  }
}
