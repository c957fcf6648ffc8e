/**
 * A quicker way to the value that `JSON.parse` gives, for a body whose keys the schema lists. Most of that function's
 * time goes to looking keys up, and here they are known. It judges nothing, and at the first surprise it gives up.
 */
import { isUtf8 } from 'node:buffer';
import { lazily, type Run } from '../schema/lazily.js';
import { Source } from '../schema/source.js';
import { propertiesOf } from '../schema/structure.js';
import type { Converter } from './convert.js';
import { Cursor, GIVE_UP } from './json-cursor.js';

const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = [0x7b, 0x7d, 0x5b, 0x5d];

const readers = new WeakMap<Converter, Run<unknown>>();

function valueCode(source: Source, shape: Converter): string {
  if (!shape.takesObject && !shape.takesArray) return 'cursor.scalar(cursor.peek())';
  const read = readers.get(shape) ?? lazily(() => compile(shape));
  readers.set(shape, read);
  return source.call(read, 'cursor');
}

function compile(shape: Converter): Run<unknown> {
  const source = new Source();
  const names = [...propertiesOf(shape.parts).keys()].filter((name) => !(name in Object.prototype));
  const cases = names.map(
    (name, index) =>
      `case ${index}: object[${source.literal(name)}] = ${valueCode(source, shape.property(name))}; break;`,
  );
  return source.compile(`
    const cursor = value, code = cursor.peek();
    if (code === ${OPEN_OBJECT}) {
      const object = {};
      for (let index = -1, more = cursor.enter(${CLOSE_OBJECT}); more; more = cursor.more(${CLOSE_OBJECT})) {
        switch (index = cursor.key(${source.bind(names.map((name) => Buffer.from(JSON.stringify(name))))}, index + 1)) {
          ${cases.join('\n')}
        }
      }
      return object;
    }
    if (code !== ${OPEN_ARRAY}) return cursor.scalar(code);
    const items = [];
    for (let more = cursor.enter(${CLOSE_ARRAY}); more; more = cursor.more(${CLOSE_ARRAY})) {
      items.push(${valueCode(source, shape.item(0))});
    }
    return items;`);
}

/** The function gives `undefined` where it gives up. A value that it gives is within `depth`, and none of it is rounded. */
export function jsonShortcut(shape: Converter): (bytes: Buffer, depth: number) => unknown {
  const read = lazily(() => compile(shape));
  return (bytes, depth) => {
    if (!isUtf8(bytes)) return undefined;
    try {
      const cursor = new Cursor(bytes, depth);
      const value = read(cursor);
      return cursor.peek() < 0 ? value : undefined;
    } catch (error) {
      if (error === GIVE_UP || error instanceof SyntaxError) return undefined;
      throw error;
    }
  };
}
