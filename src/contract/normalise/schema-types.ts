import type { SchemaObject, TypeName } from '../model.js';
import type { Node, Reader } from '../reader.js';
import { getOwn } from '../record.js';
import { didYouMean } from '../suggest.js';
import { textOf } from '../text-of.js';

const typeNames: TypeName[] = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];

const synonyms: Record<TypeName, string[]> = {
  null: ['none', 'nil'],
  boolean: ['bool'],
  integer: ['int', 'int32', 'int64', 'long', 'bigint', 'uint', 'uint32', 'uint64'],
  number: ['float', 'double', 'decimal', 'numeric'],
  string: ['str', 'text', 'date', 'datetime', 'date-time', 'time', 'uuid', 'url', 'uri', 'email', 'file', 'binary'],
  array: ['list'],
  object: ['dict', 'map', 'hash'],
};
const meanings = Object.fromEntries(typeNames.flatMap((name) => [name, ...synonyms[name]].map((word) => [word, name])));

/** Sets `type`, and the format of a file. */
export function readType(node: Node, schema: SchemaObject, { findings }: Reader): void {
  const types = new Set<TypeName>();
  for (const written of [node.type].flat()) {
    const word = textOf(written);
    if (/^(any|mixed|unknown|undefined|)$/i.test(word)) {
      findings.report(
        'ignored-value',
        node,
        'type',
        `"${word}" is not a type, so any value passes. Remove type to say that.`,
      );
      return;
    }
    const type = getOwn(meanings, word.toLowerCase());
    if (!type) {
      const advice = didYouMean(
        typeof written === 'string' ? word : '',
        typeNames,
        `Use one of ${typeNames.join(', ')}.`,
      );
      findings.report(
        'unknown-type',
        node,
        'type',
        `${typeof written === 'string' ? `There is no type named ${word}` : `A type is a word, not ${word}`}. ${advice}`,
      );
      return;
    }
    const isFile = /^(file|binary)$/i.test(word);
    if (isFile) schema.format = 'binary';
    if (type !== word) {
      findings.report(
        'repaired-value',
        node,
        'type',
        `The type ${word} is read as ${type}. Write type: ${type}${isFile ? ' and format: binary' : ''}.`,
      );
    }
    types.add(type);
  }
  if (types.size > 0) schema.type = [...types];
}
