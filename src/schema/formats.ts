import { fullFormats } from 'ajv-formats/dist/formats.js';
import type { Format } from './rules.js';

type Test = (text: string) => boolean;

function testOf(format: unknown): Test {
  if (format instanceof RegExp) {
    // With `g` or `y`, a regular expression remembers where it stopped, and every second test would fail.
    const stateless = new RegExp(format.source, format.flags.replace(/[gy]/g, ''));
    return (text) => stateless.test(text);
  }
  if (typeof format === 'function') return (text) => format(text) === true;
  if (typeof format === 'object' && format !== null && 'validate' in format) return testOf(format.validate);
  throw new TypeError('A format is a regular expression, or a function from a string to a boolean.');
}

/** Keeps megabytes of text away from a regular expression that backtracks. */
function upTo(length: number, format: unknown): Test {
  const test = testOf(format);
  return (text) => text.length <= length && test(text);
}

const USUAL_DATE_TIME = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?Z$/;
const anyDateTime = upTo(100, fullFormats['date-time']);
const UUID = /^[\da-fA-F]{8}-[\da-fA-F]{4}-[\da-fA-F]{4}-[\da-fA-F]{4}-[\da-fA-F]{12}$/;
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;
const URI_LENGTH = 1024 * 1024;

const STRING_FORMATS: Record<string, Test> = {
  'date-time': (text) => USUAL_DATE_TIME.test(text) || anyDateTime(text),
  date: upTo(10, fullFormats.date),
  time: upTo(100, fullFormats.time),
  duration: upTo(200, fullFormats.duration),
  email: upTo(254, fullFormats.email),
  hostname: upTo(254, fullFormats.hostname),
  ipv4: upTo(15, fullFormats.ipv4),
  ipv6: upTo(45, fullFormats.ipv6),
  uri: upTo(URI_LENGTH, fullFormats.uri),
  'uri-reference': upTo(URI_LENGTH, fullFormats['uri-reference']),
  'uri-template': upTo(URI_LENGTH, fullFormats['uri-template']),
  'json-pointer': upTo(URI_LENGTH, fullFormats['json-pointer']),
  'relative-json-pointer': upTo(URI_LENGTH, fullFormats['relative-json-pointer']),
  regex: upTo(10_000, fullFormats.regex),
  // In ajv-formats, `url` takes quadratic time, `uuid` admits a `urn:` prefix, and `byte` any text with an empty line.
  url: (text) => URL.canParse(text),
  uuid: (text) => UUID.test(text),
  byte: (text) => text.length % 4 === 0 && BASE64.test(text),
};

/** The ranges of the integer formats. */
export const INTEGER_FORMATS: ReadonlyMap<string, readonly [bigint, bigint]> = new Map(
  [8n, 16n, 32n, 64n].flatMap((bits): [string, [bigint, bigint]][] => [
    [`int${bits}`, [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n]],
    [`uint${bits}`, [0n, 2n ** bits - 1n]],
  ]),
);

/** The string formats that are checked: the known ones, and the app's, which win. Any other format passes. */
export function stringFormats(own: Record<string, Format> = {}): ReadonlyMap<string, Test> {
  const added = Object.entries(own).map(([name, format]): [string, Test] => [name, testOf(format)]);
  return new Map([...Object.entries(STRING_FORMATS), ...added]);
}
