import type { SchemaObject } from '../../contract/model.js';
import { compilePattern } from '../../contract/pattern.js';
import { getOwn } from '../../contract/record.js';
import { type Bounds, clamp, sizeBounds, valuesOf } from './bounds.js';
import { type Drawing, Impossible, LARGEST_SIZE, type Place } from './drawing.js';
import { formatText, namedText } from './natural-text.js';
import { patternText } from './pattern-text.js';
import type { Random } from './random.js';

const PATTERN_TRIES = 120;
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

const lengthOf = (text: string): number => [...text].length;

/** Pads or cuts where an address or a URL can bear it. */
function resize(text: string, bounds: Bounds, random: Random): string {
  const characters = [...text];
  const change = clamp(characters.length, bounds) - characters.length;
  const at = characters.indexOf('@');
  if (change >= 0) return at > 0 ? random.text(LETTERS, change) + text : text + random.text(LETTERS, change);
  if (at > 0 && bounds.highest >= 6) return `${random.text(LETTERS, Math.min(8, bounds.highest - 5))}@x.io`;
  return characters.slice(0, change).join('').replace(/\W$/, random.pick(LETTERS));
}

function* candidates(natural: string, patterns: string[], bounds: Bounds, random: Random): Generator<string> {
  const plain = natural.replace(/[^A-Za-z\d]/g, '');
  for (const text of [natural, natural.toLowerCase(), natural.toUpperCase(), plain, plain.toLowerCase()]) {
    yield resize(text, bounds, random);
  }
  for (let tries = 0; tries < PATTERN_TRIES; tries++) {
    const length = clamp(random.integer(tries < 10 ? 8 : 0, 14 + tries), bounds);
    const text = patternText(random.pick(patterns), length, random);
    yield text;
    // A pattern without anchors leaves room around its match, for padding or for the other patterns.
    const joined = random.shuffle(patterns).map((pattern) => patternText(pattern, length / patterns.length, random));
    const padding = random.text(LETTERS, Math.max(0, bounds.lowest - lengthOf(joined.join(''))));
    yield joined.join('') + padding;
    yield padding + joined.join('');
  }
}

/** The nearest text to `natural` that is within the bounds and matches every pattern. */
export function fitText(natural: string, patterns: string[], bounds: Bounds, random: Random): string | undefined {
  const expressions = patterns.map(compilePattern);
  if (patterns.length === 0) return resize(natural, bounds, random);
  for (const text of candidates(natural, patterns, bounds, random)) {
    const length = lengthOf(text);
    if (length === clamp(length, bounds) && expressions.every((expression) => expression.test(text))) return text;
  }
  return undefined;
}

export function drawString(drawing: Drawing, parts: SchemaObject[], place: Place): string | Impossible {
  const { random } = drawing;
  const bounds = sizeBounds(parts, 'Length');
  if (bounds.lowest > Math.min(bounds.highest, LARGEST_SIZE)) {
    const most = Math.min(bounds.highest, LARGEST_SIZE);
    return new Impossible(place.loc, `it needs at least ${bounds.lowest} characters, and may have at most ${most}`);
  }
  const formats = [...valuesOf(parts, 'format'), ...valuesOf(parts, 'contentEncoding')];
  const patterns = valuesOf(parts, 'pattern');
  for (const format of formats) {
    const custom = getOwn(drawing.formats, format);
    if (custom instanceof RegExp) patterns.push(custom.source);
  }
  const formatted = formats.map((format) => formatText(format, random)).find((text) => text !== undefined);
  const name = place.attempt < 3 ? place.name : '';
  const natural =
    formatted ?? (place.attempt < 6 ? namedText(name, random) : random.text(LETTERS, random.integer(0, 9)));
  return (
    fitText(natural, patterns, bounds, random) ??
    new Impossible(place.loc, `no text of an allowed length was found that matches ${patterns.join(' and ')}`)
  );
}
