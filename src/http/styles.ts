/** OpenAPI's parameter styles: from the wire to text that has the value's structure. */
import type { Limits, Style, TypeName } from '../contract/model.js';
import { isOpen } from '../schema/filter.js';
import { propertiesOf } from '../schema/structure.js';
import type { Converter, Text } from './convert.js';
import { asItIs, decodePath, type Fields, type FieldValue, parsePairs } from './fields.js';
import { Refusal } from './refusal.js';

export interface Styled {
  name: string;
  style: Style;
  explode: boolean;
  converter: Converter;
}

type Decode = Fields['decode'];

/** Text that does not follow its style. */
export class StyleError extends Error {
  override readonly name = 'StyleError';
}

/** Whether the value is a list of numbers or booleans. */
function isPlainList(converter: Converter): boolean {
  if (!converter.takesArray || converter.parts.some((part) => part.prefixItems)) return false;
  const { takesString, takesScalar } = converter.item(0);
  return takesScalar && !takesString;
}

/** Only the plain form of a separator splits, where both occur, so that an encoded one stays inside its item. */
function split(raw: string, { style, converter }: Styled, isEncoded: boolean): string[] {
  if (raw === '') return [];
  if (style === 'spaceDelimited') return raw.split(isEncoded ? /%20|[+ ]/ : ' ');
  if (style === 'pipeDelimited') return raw.split(isEncoded && !raw.includes('|') ? /%7c/i : '|');
  // URLSearchParams encodes the commas of a joined list. Among items that cannot hold one, they can only be separators.
  return raw.split(isEncoded && isPlainList(converter) ? /,|%2c/i : ',');
}

function fromItems(items: string[], { converter }: Styled, isAssigned: boolean, decode: Decode): Text {
  if (converter.takesArray || !converter.takesObject) {
    // A map by index, so that one item is still a list's item, whatever it looks like.
    return items.length === 1 && converter.takesScalar ? items.map(decode) : new Map([['', items.map(decode)]]);
  }
  const pairs = isAssigned
    ? items.map((item) => (item.includes('=') ? item.split(/=(.*)/s, 2) : [item]))
    : items.flatMap((item, index) => (index % 2 === 0 ? [[item, ...items.slice(index + 1, index + 2)]] : []));
  const object = new Map<string, Text>();
  for (const [name = '', value] of pairs) {
    if (value === undefined) return decode(items.join());
    object.set(decode(name), decode(value));
  }
  return object;
}

const isStructured = ({ converter }: Styled): boolean => converter.takesArray || converter.takesObject;

/** For `simple`, `label` and `matrix`, where the whole text belongs to one parameter. */
export function segmentReader(styled: Styled, where: 'path' | 'header'): (raw: string, limits: Limits) => Text {
  const { name, style, explode } = styled;
  const decode: Decode = where === 'path' ? decodePath : (raw) => raw.trim();
  if (style === 'matrix') {
    const read = fieldReader({ ...styled, style: 'form' }, () => false);
    return (raw, limits) => {
      const text =
        raw.startsWith(';') && read(parsePairs(raw, { separator: ';', decode, status: 400 }, limits), limits);
      if (text === false || text === undefined) throw new StyleError(`matrix style, such as ;${name}=value`);
      return text;
    };
  }
  const isPlain = isPlainList(styled.converter);
  const itemsMayBe = (type: TypeName): boolean =>
    styled.converter.item(0).parts.some((part) => part.type?.includes(type));
  // Up to 3.0.3 and 3.1.0, the specification showed dots between a label's items even without `explode`.
  const mayHaveDots = isPlain && !itemsMayBe('number');
  const skipsEmpty = isPlain && !itemsMayBe('null');
  const readItems = (raw: string): Text => {
    const hasDots = style === 'label' && raw !== '' && (explode || (mayHaveDots && raw.includes('.')));
    const items = hasDots ? raw.split('.') : split(raw, styled, where === 'path');
    // HTTP has the empty elements of a header's list ignored.
    const given = where === 'header' && skipsEmpty ? items.filter((item) => item.trim() !== '') : items;
    return fromItems(given, styled, explode, decode);
  };
  const read = isStructured(styled) ? readItems : decode;
  if (style !== 'label') return read;
  return (raw) => {
    if (!raw.startsWith('.')) throw new StyleError('label style, such as .value');
    return read(raw.slice(1));
  };
}

function decodeAll(values: FieldValue[], decode: Decode): Text[] {
  return values.map((value) => (typeof value === 'string' ? decode(value) : value));
}

/** Gathers `name[a][b]=1`, `name[0]=1` and `name[]=1`. */
function readBrackets(fields: Fields, name: string, limits: Limits): Text | undefined {
  let root: Map<string, Text> | undefined;
  for (const [key, values] of fields.values) {
    if (key[name.length] !== '[' || !key.startsWith(name) || !key.endsWith(']')) continue;
    const path = key.slice(name.length + 1, -1).split('][', limits.depth + 1);
    if (path.length > limits.depth) throw Refusal.overLimit(400, 'A parameter is nested too deep', limits, 'depth');
    if (values.length > 1 && path.slice(0, -1).includes('')) {
      throw new StyleError(`brackets: items that have keys need an index, such as ${name}[0][key]`);
    }
    root ??= new Map();
    let node = root;
    for (const step of path.slice(0, -1)) {
      const next = node.get(step) ?? new Map<string, Text>();
      if (!(next instanceof Map)) throw new StyleError('brackets: a key cannot have both a value and keys of its own');
      node.set(step, next);
      node = next;
    }
    const last = path.at(-1) ?? '';
    if (node.has(last)) throw new StyleError('brackets: a key cannot have both a value and keys of its own');
    node.set(last, decodeAll(values, fields.decode));
  }
  return root;
}

/** An exploded object has no name of its own on the wire: it takes its properties, and if it is open, all that is left. */
function spreadReader({ converter }: Styled, isTaken: (name: string) => boolean): (fields: Fields) => Text | undefined {
  const listed = propertiesOf(converter.parts);
  const takesRest = isOpen(converter.parts) || converter.parts.some((part) => part.patternProperties);
  return ({ values, decode }) => {
    const own = [...values].filter(([name]) => listed.has(name) || (takesRest && !isTaken(name)));
    return own.length > 0 ? new Map(own.map(([name, given]) => [name, decodeAll(given, decode)])) : undefined;
  };
}

/** For the styles of queries, forms and cookies. `isTaken` tells the names that belong to other parameters. */
export function fieldReader(
  styled: Styled,
  isTaken: (name: string) => boolean,
): (fields: Fields, limits: Limits) => Text | undefined {
  const { name, style, explode, converter } = styled;
  if (!isStructured(styled) && style !== 'deepObject') {
    return ({ values, decode }) => {
      const given = values.get(name);
      const last = given?.at(-1);
      if (given && given.length > 1 && converter.isUntyped) return decodeAll(given, decode);
      return typeof last === 'string' ? decode(last) : last;
    };
  }
  const isJoined = !explode && style !== 'deepObject';
  const spread = converter.takesObject && explode && style !== 'deepObject' ? spreadReader(styled, isTaken) : undefined;
  const isOwnProperty = spread && !converter.takesScalar && propertiesOf(converter.parts).has(name);
  return (fields, limits) => {
    const { decode } = fields;
    const given = isOwnProperty ? undefined : fields.values.get(name);
    if (!given) return readBrackets(fields, name, limits) ?? spread?.(fields);
    if (!isJoined || !given.every((value) => typeof value === 'string')) return decodeAll(given, decode);
    return fromItems(
      given.flatMap((raw) => split(raw, styled, decode !== asItIs)),
      styled,
      false,
      decode,
    );
  };
}
