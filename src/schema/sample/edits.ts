/** Changes that take one value to an edge of its constraints, or one step past it. */
import type { SchemaObject, TypeName } from '../../contract/model.js';
import { itemSchemas } from '../children.js';
import type { Loc } from '../fault.js';
import { hiddenNamesOf, typeOf } from '../structure.js';
import { sizeBounds, valuesOf } from './bounds.js';
import { gridOf, numberAt } from './numbers.js';
import type { Random } from './random.js';
import { SampleError, type Sampler } from './sampler.js';
import { isFields, type Site } from './sites.js';
import { fitText } from './strings.js';

export interface Edit {
  loc: Loc;
  /** Completes "the value is ...". */
  description: string;
  /** `undefined` removes the value. */
  value: unknown;
}

interface Editor {
  sampler: Sampler;
  random: Random;
  /** The most characters that a string is stretched to. */
  longestText: number;
}

type Change = [description: string, value: unknown];

const LONGEST_ARRAY = 200;
const MOST_CHOICES = 8;
/** Servers disagree on the finer formats, so only these are broken. */
const PLAIN_FORMATS = ['uuid', 'email', 'date', 'date-time', 'time', 'uri', 'ipv4', 'ipv6'];
const OF_EACH_TYPE: Change[] = [
  ['text', 'wrong-type'],
  ['a number', 12345],
  ['a fraction', 1.5],
  ['a list', []],
  ['null', null],
];

function* textChanges({ random, longestText }: Editor, text: string, parts: SchemaObject[]): Generator<Change> {
  const { lowest, highest } = sizeBounds(parts, 'Length');
  const patterns = valuesOf(parts, 'pattern');
  for (const length of new Set([lowest, lowest - 1, highest, highest + 1])) {
    // Many servers take empty text for an absent value, so it is no fair test of a format.
    if (length < 0 || length > longestText || (length === 0 && parts.some((part) => part.format))) continue;
    const exact = { lowest: length, highest: length };
    const fitted = fitText(text, patterns, exact, random) ?? fitText(text, [], exact, random);
    yield [`${length} character${length === 1 ? '' : 's'} long`, fitted];
  }
  const format = valuesOf(parts, 'format').find((each) => PLAIN_FORMATS.includes(each));
  if (format) yield [`not of the format ${format}`, `not-a-${format}`];
  else if (patterns.length > 0) yield ['outside its pattern', `~${text.slice(1, -1)}!`];
  else if (!parts.some((part) => part.format)) {
    // Within the basic plane, where all languages count characters alike.
    yield ['text with quotes and accents', fitText(`é名'"<&%\\ ${text}`, [], { lowest, highest }, random)];
  }
}

function* numberChanges(value: number | bigint, parts: SchemaObject[]): Generator<Change> {
  const types = valuesOf(parts, 'type');
  const integer = types.some((each) => each.includes('integer') && !each.includes('number'));
  const grid = gridOf(parts, integer);
  const has = (...keywords: (keyof SchemaObject)[]): boolean => keywords.some((key) => valuesOf(parts, key).length > 0);
  const steps = [grid.lowest, grid.highest, 0, -1].filter((count) => count >= grid.lowest && count <= grid.highest);
  if (has('minimum', 'exclusiveMinimum')) steps.push(grid.lowest - 1);
  if (has('maximum', 'exclusiveMaximum')) steps.push(grid.highest + 1);
  for (const count of new Set(steps)) {
    const number = Number.isSafeInteger(count) ? numberAt(grid, count) : Number.NaN;
    if (!(Math.abs(number) <= Number.MAX_SAFE_INTEGER)) continue;
    yield [String(number), typeof value === 'bigint' && Number.isInteger(number) ? BigInt(number) : number];
  }
  if (has('multipleOf')) yield [`not a multiple of ${grid.step}`, Number(value) + (integer ? 1 : grid.step / 2)];
}

function* listChanges({ sampler, random }: Editor, items: unknown[], parts: SchemaObject[]): Generator<Change> {
  const { lowest, highest } = sizeBounds(parts, 'Items');
  const unique = parts.some((part) => part.uniqueItems);
  if (unique && items.length > 0)
    yield ['a list with a repeated item', [items[0], ...items.slice(0, Math.max(1, items.length - 1))]];
  for (const length of new Set([lowest, lowest - 1, highest, highest + 1])) {
    if (length < 0 || length > LONGEST_ARRAY) continue;
    const description = `a list of ${length}`;
    if (length <= items.length) {
      yield [description, items.slice(0, length)];
      continue;
    }
    const item = { allOf: [true, ...itemSchemas(parts, length)] };
    const list = { type: ['array' as const], items: item, minItems: length, maxItems: length, uniqueItems: unique };
    const files = items[0] instanceof Blob;
    try {
      yield [description, sampler.sample(list, { direction: 'request', random, fullness: 'none', files })];
    } catch (error) {
      if (!(error instanceof SampleError)) throw error;
    }
  }
}

function* typeChanges(value: unknown, parts: SchemaObject[]): Generator<Change> {
  const declared = valuesOf(parts, 'type');
  const admits = (type: TypeName): boolean =>
    declared.every((types) => types.includes(type) || (type === 'integer' && types.includes('number')));
  const [wrong] = OF_EACH_TYPE.filter(([, other]) => !admits(typeOf(other)));
  if (wrong && wrong[1] !== null) yield wrong;
  if (typeOf(value) === 'integer' && !admits('number')) yield ['a fraction', Number(value) + 0.5];
  if (value !== null && declared.length > 0) yield ['null', null];
}

function* changesOf(editor: Editor, { value, parts }: Site): Generator<Change> {
  if (value instanceof Blob) return;
  const [choices] = valuesOf(parts, 'enum');
  if (choices || valuesOf(parts, 'const').length > 0) {
    for (const choice of (choices ?? []).slice(0, MOST_CHOICES)) yield [JSON.stringify(choice), choice];
    yield ['not one of its choices', typeof value === 'number' ? 987_654 : 'not-a-choice'];
  } else if (typeof value === 'string') yield* textChanges(editor, value, parts);
  else if (typeof value === 'number' || typeof value === 'bigint') yield* numberChanges(value, parts);
  else if (typeof value === 'boolean') yield [String(!value), !value];
  else if (Array.isArray(value)) yield* listChanges(editor, value, parts);
  else if (isFields(value) && sizeBounds(parts, 'Properties').lowest > 0) yield ['an empty object', {}];
  yield* typeChanges(value, parts);
}

/** The edits worth trying at one site of a request. The judge decides which are boundaries, and which are faults. */
export function editsOf(editor: Editor, site: Site): Edit[] {
  const { loc, value, parts } = site;
  const edits = [...changesOf(editor, site)].map(([description, changed]) => ({ loc, description, value: changed }));
  if (!isFields(value)) return edits;
  const hidden = hiddenNamesOf(editor.sampler.model.schemas, parts, 'request');
  const dependent = valuesOf(parts, 'dependentRequired').flatMap((rules) => Object.values(rules));
  for (const name of new Set([...valuesOf(parts, 'required'), ...dependent].flat())) {
    if (!hidden.includes(name)) edits.push({ loc: [...loc, name], description: 'missing', value: undefined });
  }
  if (parts.some((part) => part.additionalProperties === false || part.unevaluatedProperties === false)) {
    edits.push({ loc: [...loc, 'undeclared_field'], description: 'present', value: 'surplus' });
  }
  return edits;
}
