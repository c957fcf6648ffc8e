/** A form's fields, urlencoded or multipart, as the object that its schema describes. */
import type { Media } from '../contract/model.js';
import { getOwn, setOwn } from '../contract/record.js';
import type { Loc } from '../schema/fault.js';
import { complaints } from '../schema/messages.js';
import { propertiesOf } from '../schema/structure.js';
import type { Converter, Converters } from './convert.js';
import { type Fields, leniently } from './fields.js';
import type { Reading } from './reading.js';
import { fieldReader, StyleError } from './styles.js';

export type ReadForm = (fields: Fields, reading: Reading, loc: Loc) => Record<string, unknown>;

/** Browsers send every input of a form, filled in or not. */
function withoutBlanks(fields: Fields, form: Converter): Fields {
  const kept = [...fields.values].flatMap(([key, values]): [string, typeof values][] => {
    if (!values.includes('')) return [[key, values]];
    const field = form.field(key);
    if (field.takesString || (field.takesArray && field.item(0).takesString)) return [[key, values]];
    const filled = values.filter((value) => value !== '');
    return filled.length > 0 ? [[key, filled]] : [];
  });
  return { ...fields, values: new Map(kept) };
}

function branchReader(media: Media, form: Converter): ReadForm {
  const names = new Set(propertiesOf(form.parts).keys());
  const baseOf = (key: string): string =>
    names.has(key) || key.indexOf('[') < 1 || !key.endsWith(']') ? key : key.slice(0, key.indexOf('['));
  const readerOf = (name: string): [Converter, ReturnType<typeof fieldReader>] => {
    const converter = form.property(name);
    const encoding = getOwn(media.encoding, name);
    const { style = 'form', explode = true } = encoding ?? {};
    // Without a style, only the listed properties of an object may stand by themselves, and only if they are no one else's.
    const inner = [...propertiesOf(converter.parts).keys()];
    const maySpread = encoding?.style !== undefined || (inner.length > 0 && !inner.some((each) => names.has(each)));
    const styled = {
      name,
      style: maySpread || !converter.takesObject ? style : 'deepObject',
      explode,
      converter,
    } as const;
    return [converter, fieldReader(styled, (key) => encoding?.style === undefined || names.has(baseOf(key)))];
  };
  const listed = [...names].map((name) => [name, readerOf(name)] as const);

  return (given, reading, loc) => {
    const fields = withoutBlanks(given, form);
    const body: Record<string, unknown> = {};
    const spread = new Set<string>();
    const read = (name: string, [converter, readField]: ReturnType<typeof readerOf>, from: Fields): void => {
      try {
        const text = readField(from, reading.limits);
        if (text === undefined) return;
        if (text instanceof Map) for (const key of text.keys()) if (from.values.get(key)) spread.add(key);
        setOwn(body, name, converter.convert(text, reading, [...loc, name]));
      } catch (error) {
        if (!(error instanceof StyleError || error instanceof URIError)) throw error;
        reading.faults.add(
          [...loc, name],
          complaints.malformed(error instanceof URIError ? 'percent-encoding' : error.message),
        );
      }
    };
    for (const [name, reader] of listed) read(name, reader, fields);

    // The rest is read too: the schema may keep it, or refuse it.
    const others = new Map<string, Fields>();
    for (const [key, values] of fields.values) {
      const name = baseOf(key);
      if (names.has(name) || spread.has(key)) continue;
      const group = others.get(name) ?? { ...fields, values: new Map() };
      others.set(name, group);
      group.values.set(key, values);
    }
    for (const [name, group] of others) {
      const converter = form.property(name);
      read(name, [converter, fieldReader({ name, style: 'deepObject', explode: true, converter }, () => true)], group);
    }
    return body;
  };
}

export function formReader(media: Media, converters: Converters): ReadForm {
  const form = converters.either([media.schema]);
  const readers = new Map<Converter, ReadForm>();
  return (fields, reading, loc) => {
    const branch = form.branch((name) => {
      const raw = fields.values.get(name)?.at(-1);
      return typeof raw === 'string' ? leniently(fields.decode, raw) : undefined;
    });
    const read = readers.get(branch) ?? branchReader(media, branch);
    readers.set(branch, read);
    return read(fields, reading, loc);
  };
}
