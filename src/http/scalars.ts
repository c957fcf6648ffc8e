/** The spellings of numbers, booleans and null in text. */
import type { TypeName } from '../contract/model.js';
import { exactInteger } from './json.js';

const INTEGER = /^[-+]?\d+$/;
const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const BOOLEANS = new Map([
  ...['true', '1', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', '0', 'no', 'off'].map((word) => [word, false] as const),
]);

/** Gives `undefined` for text that is no value of its type. */
export type Parse = (text: string, bigint: boolean) => unknown;

const toInteger: Parse = (text, bigint) => (INTEGER.test(text) ? exactInteger(text, bigint) : undefined);

export const PARSERS: [TypeName, Parse][] = [
  ['integer', toInteger],
  ['number', (text, bigint) => (INTEGER.test(text) || !NUMBER.test(text) ? toInteger(text, bigint) : finite(text))],
  ['boolean', (text) => BOOLEANS.get(text.toLowerCase())],
  ['null', (text) => (text === '' || text === 'null' ? null : undefined)],
];

function finite(text: string): number | undefined {
  return Number.isFinite(Number(text)) ? Number(text) : undefined;
}
