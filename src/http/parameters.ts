/** One function for each operation, which reads, converts and checks all of its parameters. */
import type { Limits, Location, Parameter } from '../contract/model.js';
import { setOwn } from '../contract/record.js';
import type { Loc } from '../schema/fault.js';
import type { Intake } from '../schema/intake.js';
import { complaints } from '../schema/messages.js';
import { copyOf } from '../schema/plain.js';
import type { Converters, Text } from './convert.js';
import { asItIs, decodePath, type Fields, parsePairs, QUERY } from './fields.js';
import { formReader } from './form.js';
import { parseJson } from './json.js';
import type { Reading } from './reading.js';
import { Refusal } from './refusal.js';
import { fieldReader, StyleError, segmentReader } from './styles.js';

/** A request's parameters as they were sent. */
export interface Sent {
  readonly pathValues: readonly string[];
  readonly queryText: string;
  readonly headers: Record<string, string | string[] | undefined>;
  parsedQuery(limits: Limits): Fields;
  parsedCookies(): Fields;
}

export interface ParameterValues {
  path: Record<string, unknown>;
  query: Record<string, unknown>;
  headers: Record<string, unknown>;
  cookies: Record<string, unknown>;
}

export interface ParameterSetting {
  intake: Intake;
  converters: Converters;
  /** The names in the path's template, in order. */
  placeholders: string[];
  /** Whether a name in the query or the cookies belongs to something else, such as an API key. */
  isTaken: (where: Location, name: string) => boolean;
}

type Read<Value> = (sent: Sent, reading: Reading) => Value | undefined;

/** Stands for a value whose fault has been told already. */
const UNREADABLE = Symbol('unreadable');

function headerOf({ headers }: Sent, name: string): string | undefined {
  const value = headers[name];
  return Array.isArray(value) ? value.join(', ') : typeof value === 'string' ? value : undefined;
}

function textReader(parameter: Parameter, setting: ParameterSetting): Read<Text> {
  const { name, in: where, style, explode, media } = parameter;
  // A `content` parameter is one piece of text, whatever its schema.
  const converter = setting.converters.either([media ? { type: ['string'] } : parameter.schema]);
  const styled = { name, explode, converter, style: media ? 'form' : style } as const;
  if (where === 'querystring') return ({ queryText }) => (queryText === '' ? undefined : decodePath(queryText));
  if (where === 'path' || where === 'header') {
    const read = segmentReader(styled, where);
    const index = setting.placeholders.indexOf(name);
    return (sent, { limits }) => {
      const raw = where === 'path' ? sent.pathValues[index] : headerOf(sent, name);
      return raw === undefined ? undefined : read(raw, limits);
    };
  }
  const read = fieldReader(styled, (other) => setting.isTaken(where, other));
  if (where === 'query') return (sent, { limits }) => read(sent.parsedQuery(limits), limits);
  return (sent, { limits }) => {
    const { values, decode } = sent.parsedCookies();
    // Of several cookies with one name, browsers send the most specific first.
    const own =
      converter.takesArray || converter.takesObject ? values : new Map([[name, values.get(name)?.slice(0, 1) ?? []]]);
    return read({ values: own, decode: style === 'cookie' ? asItIs : decode }, limits);
  };
}

function valueReader(parameter: Parameter, setting: ParameterSetting, loc: Loc): Read<unknown> {
  const { media, schema, required } = parameter;
  const readText = textReader(parameter, setting);
  if (media?.kind === 'form') {
    const readForm = formReader(media, setting.converters);
    return (sent, reading) => {
      const text = parameter.in === 'querystring' ? sent.queryText || undefined : readText(sent, reading);
      return typeof text === 'string' ? readForm(parsePairs(text, QUERY, reading.limits), reading, loc) : undefined;
    };
  }
  const converter = setting.converters.either([schema]);
  // An object that is spread over the query is there even if none of its properties is.
  const isSpread = required && !media && parameter.in === 'query' && parameter.style === 'form' && parameter.explode;
  const isImplied = isSpread && converter.takesObject && converter.parts.some((part) => part.properties);
  return (sent, reading) => {
    const text = readText(sent, reading);
    if (text === undefined) return isImplied ? {} : undefined;
    if (media?.kind !== 'json' || typeof text !== 'string') return converter.convert(text, reading, loc);
    const value = parseJson(text, reading, loc);
    return value === undefined ? UNREADABLE : value;
  };
}

function parameterReader(parameter: Parameter, setting: ParameterSetting): Read<unknown> {
  const { name, schema, required, media } = parameter;
  const loc = [parameter.in === 'querystring' ? 'query' : parameter.in, name];
  const read = valueReader(parameter, setting, loc);
  const admit = setting.intake.admitter(schema, { fromText: media?.kind !== 'json' });
  const fallback = required ? undefined : setting.intake.judge.defaultOf(schema);
  return (sent, reading) => {
    let value: unknown;
    try {
      value = read(sent, reading);
    } catch (error) {
      if (error instanceof URIError)
        throw new Refusal(400, `The ${loc[0]} parameter ${name} has broken percent-encoding`);
      if (!(error instanceof StyleError)) throw error;
      reading.faults.add([...loc], complaints.malformed(error.message));
      return undefined;
    }
    if (value === undefined && fallback) value = copyOf(fallback.value);
    if (value === undefined && required) reading.faults.add([...loc], complaints.missing);
    return value === undefined || value === UNREADABLE ? undefined : admit(value, reading.faults, loc);
  };
}

const TARGETS = { path: 'path', query: 'query', querystring: 'query', header: 'headers', cookie: 'cookies' } as const;

export type ReadParameters = (sent: Sent, reading: Reading, into: ParameterValues) => void;

export function parametersReader(parameters: Parameter[], setting: ParameterSetting): ReadParameters {
  const readers = parameters.map((parameter) => ({
    name: parameter.name,
    target: TARGETS[parameter.in],
    read: parameterReader(parameter, setting),
  }));
  const convertsHeaders = readers.some(({ target }) => target === 'headers');
  return (sent, reading, into) => {
    if (convertsHeaders) into.headers = { ...sent.headers };
    for (const { name, target, read } of readers) {
      const value = read(sent, reading);
      if (value !== undefined) setOwn(into[target], name, value);
    }
  };
}
