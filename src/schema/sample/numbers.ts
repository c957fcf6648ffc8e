import type { SchemaObject } from '../../contract/model.js';
import { type Bounds, clamp, valuesOf } from './bounds.js';
import { type Drawing, Impossible, type Place } from './drawing.js';
import { wordsOf } from './natural-text.js';

/** The allowed numbers, as whole multiples of a step. `lowest` and `highest` count steps. */
export interface Grid extends Bounds {
  step: number;
}

const BY_NAME: [RegExp, number, number][] = [
  [/\b(at|timestamp|created|updated)$/, 1_735_689_600, 1_767_225_599],
  [/\b(price|amount|cost|balance|fee|subtotal)$/, 5, 500],
  [/\bids?$/, 1, 9999],
  [/\bage$/, 18, 80],
  [/\byear$/, 1990, 2025],
  [/\bmonth$/, 1, 12],
  [/\b(day|hour)$/, 1, 23],
  [/\b(lat|latitude)$/, -60, 70],
  [/\b(lon|lng|longitude)$/, -170, 170],
  [/\b(rating|stars|priority|version)$/, 1, 5],
  [/\b(stock|stock quantity|width|height)$/, 100, 900],
  [/\b(quantity|qty|page)$/, 1, 3],
  [/\b(offset|skip)$/, 0, 2],
  [/\bport$/, 1024, 9000],
  [/\b(ratio|probability|score)$/, 0, 1],
];

const decimalsOf = (value: number): number => {
  const [digits = '', exponent] = value.toExponential().split('e');
  return Math.max(0, (digits.split('.')[1]?.length ?? 0) - Number(exponent));
};

const greatestDivisor = (left: number, right: number): number => (right ? greatestDivisor(right, left % right) : left);

function commonMultiple(left: number, right: number): number {
  const scale = 10 ** Math.max(decimalsOf(left), decimalsOf(right));
  const [first, second] = [Math.round(left * scale), Math.round(right * scale)];
  return ((first / greatestDivisor(first, second)) * second) / scale;
}

/** Rounds away the error of binary fractions, so that 3 steps of 0.1 are 0.3. */
export function numberAt({ step }: Pick<Grid, 'step'>, steps: number): number {
  return Number((steps * step).toFixed(Math.min(100, decimalsOf(step)))) + 0;
}

function gridWith(parts: SchemaObject[], step: number): Grid {
  const formats = valuesOf(parts, 'format');
  const signed = formats.map((format) => /^(u?)int(8|16|32|64)$/.exec(format)).find((match) => match !== null);
  const top = signed ? 2 ** (Number(signed[2]) - (signed[1] ? 0 : 1)) : Infinity;
  const minimum = Math.max(signed?.[1] ? 0 : -top, ...valuesOf(parts, 'minimum'));
  const maximum = Math.min(top - 1, ...valuesOf(parts, 'maximum'));
  const above = Math.max(...valuesOf(parts, 'exclusiveMinimum'));
  const below = Math.min(...valuesOf(parts, 'exclusiveMaximum'));

  let lowest = Math.round(Math.max(minimum, above) / step);
  let highest = Math.round(Math.min(maximum, below) / step);
  const [first, last] = [numberAt({ step }, lowest), numberAt({ step }, highest)];
  if (first < minimum || first <= above) lowest++;
  if (last > maximum || last >= below) highest--;
  return { step, lowest, highest };
}

/** Where any fraction is allowed, the step is a hundredth, or finer if that finds nothing. */
export function gridOf(parts: SchemaObject[], integer: boolean): Grid {
  const whole = integer || valuesOf(parts, 'format').some((format) => /^u?int\d+$/.test(format));
  const steps = [...valuesOf(parts, 'multipleOf'), ...(whole ? [1] : [])];
  if (steps.length > 0) return gridWith(parts, steps.reduce(commonMultiple));
  let grid = gridWith(parts, 0.01);
  for (let decimals = 3; grid.lowest > grid.highest && decimals < 30; decimals++) {
    grid = gridWith(parts, Number(`1e-${decimals}`));
  }
  return grid;
}

export function drawNumber(drawing: Drawing, parts: SchemaObject[], place: Place, integer: boolean): unknown {
  const grid = gridOf(parts, integer);
  if (grid.lowest > grid.highest) return new Impossible(place.loc, 'no number lies within its bounds');

  const name = wordsOf(place.name);
  const [, from, to] = BY_NAME.find(([pattern]) => pattern.test(name)) ?? [name, 1, 100];
  // Later tries reach further in both directions, to get past a `not` or another branch.
  const reach = place.attempt < 2 ? 0 : 2 ** place.attempt;
  const usual = { lowest: Math.ceil((from - reach) / grid.step), highest: Math.ceil((to + reach) / grid.step) };
  let lowest = clamp(usual.lowest, grid);
  let highest = clamp(usual.highest, grid);
  if (lowest === highest) [lowest, highest] = [clamp(lowest - 100, grid), clamp(highest + 100, grid)];
  const value = numberAt(grid, drawing.random.integer(lowest, highest));
  return drawing.bigint && integer && valuesOf(parts, 'format').includes('int64') ? BigInt(value) : value;
}
