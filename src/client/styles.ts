/** Writes one value in each of OpenAPI's styles. */
import { isRecord } from '../contract/record.js';
import { stringifyJson } from './json.js';
import type { ParameterLayout } from './plan.js';

export type Escape = (text: string) => string;
export type Pair = [name: string, value: string];
export type Styled = Pick<ParameterLayout, 'name' | 'style' | 'explode'>;

const SEPARATORS: Record<string, string> = { spaceDelimited: ' ', pipeDelimited: '|' };

export const verbatim: Escape = (text) => text;

export function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'object' && value !== null ? stringifyJson(value) : String(value ?? '');
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && !(value instanceof Date);
}

/** Only JSON can say `null`; elsewhere it is left out, as `undefined` is. */
export function presentEntries(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, item]) => item !== undefined && item !== null);
}

/** The items of an array, the names and values of an object, or a scalar alone. */
function piecesOf(value: unknown, explode: boolean, encode: Escape): string[] {
  if (!isObject(value)) return [value].flat().map((item) => encode(textOf(item)));
  return presentEntries(value).flatMap(([name, item]) => {
    const pair = [encode(name), encode(textOf(item))];
    return explode ? pair.join('=') : pair;
  });
}

/** A style has no way to escape its separator in a header, or where the separator is itself escaped. */
function join(name: string, value: unknown, pieces: string[], separator: string): string {
  if (typeof value === 'object' && pieces.some((piece) => piece.includes(separator))) {
    throw new TypeError(`An item of ${name} holds "${decodeURIComponent(separator)}", which separates its items.`);
  }
  return pieces.join(separator);
}

export function simpleStyle({ name, explode = false }: Styled, value: unknown, encode: Escape): string {
  return join(name, value, piecesOf(value, explode, encode), ',');
}

/** The `simple`, `label` and `matrix` styles. */
export function inlineStyle({ name, style, explode = false }: Styled, value: unknown, encode: Escape): string {
  if (style === 'label' && explode && typeof value === 'object') {
    return `.${piecesOf(value, true, (text) => encode(text).replaceAll('.', '%2E')).join('.')}`;
  }
  const named = (piece: string): string => `;${encode(name)}${piece && `=${piece}`}`;
  if (style === 'matrix' && explode) {
    return piecesOf(value, true, encode)
      .map((piece) => (isObject(value) ? `;${piece}` : named(piece)))
      .join('');
  }
  const text = simpleStyle({ name, explode }, value, encode);
  return style === 'matrix' ? named(text) : style === 'label' ? `.${text}` : text;
}

function deepPairs(name: string, value: unknown, encode: Escape): Pair[] {
  if (!isObject(value) && !Array.isArray(value)) return [[name, encode(textOf(value))]];
  return presentEntries(value).flatMap(([key, item]) =>
    deepPairs(name + encode('[') + encode(key) + encode(']'), item, encode),
  );
}

/** The `form`, `cookie`, `spaceDelimited`, `pipeDelimited` and `deepObject` styles. */
export function pairStyle(
  { name, style = 'form', explode = style === 'form' }: Styled,
  value: unknown,
  encode: Escape,
): Pair[] {
  if (style === 'deepObject') return deepPairs(encode(name), value, encode);
  if (!explode) {
    const separator = SEPARATORS[style];
    return [[encode(name), join(name, value, piecesOf(value, false, encode), separator ? encode(separator) : ',')]];
  }
  const entries = isObject(value) ? presentEntries(value) : [[name, value] as const];
  return entries.flatMap(([key, items]) => [items].flat().map((item): Pair => [encode(key), encode(textOf(item))]));
}

export function joinPairs(pairs: Pair[], separator: string): string {
  return pairs.map((pair) => pair.join('=')).join(separator);
}
