import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Converters } from '../../src/http/convert.js';
import { jsonShortcut } from '../../src/http/json-shortcut.js';
import { Judge } from '../../src/schema/judge.js';
import { faultsOf, start } from '../one-operation.js';

const NAMES = ['a', 'ab', '7', 'é"\\', ''];
const node = { $ref: 'Node' };
const Node = {
  type: ['object', 'array'],
  items: node,
  properties: Object.fromEntries([...NAMES, '__proto__'].map((name) => [name, node])),
};
const shortcut = jsonShortcut(new Converters(new Judge({ schemas: { Node }, bigint: false })).either([node]));
const read = (text, depth = 128) => shortcut(Buffer.from(text), depth);

const decimals = fc
  .tuple(fc.integer(), fc.nat(6))
  .map(([digits, places]) => Number((digits / 10 ** places).toFixed(places)));
const scalars = fc.oneof(
  fc.constantFrom(null, true, false),
  decimals,
  fc.string({ unit: 'binary' }),
  fc.string({ maxLength: 20 }),
);
const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    scalars,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom(...NAMES), tie('value'), { maxKeys: 3 }),
  ),
}));
const texts = fc
  .tuple(values, fc.constantFrom('', '\t', ' \r\n'))
  .map(([value, space]) => JSON.stringify(value, null, space));

it('gives what JSON.parse gives, in the same order, for listed keys', () => {
  fc.assert(
    fc.property(texts, (text) => {
      expect(JSON.stringify(read(text))).toBe(JSON.stringify(JSON.parse(text)));
    }),
    { seed: 7, numRuns: 1000 },
  );
});

it('gives up on damaged text, or gives what JSON.parse gives', () => {
  const edits = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...'{}[]",:.-+0 1e\\u\n\0\v\u00a0'));
  let given = 0;
  fc.assert(
    fc.property(texts, fc.array(edits, { minLength: 1, maxLength: 2 }), (whole, changes) => {
      const edited = changes.reduce(
        (text, [at, cut, added]) =>
          text.slice(0, at % (text.length + 1)) + added + text.slice((at % (text.length + 1)) + cut),
        whole,
      );
      const text = Buffer.from(edited).toString();
      const value = read(text);
      if (value !== undefined && ++given) expect(value).toEqual(JSON.parse(text));
    }),
    { seed: 7, numRuns: 5000 },
  );
  expect(given).toBeGreaterThan(500);
});

it.each([
  '{"other":1}',
  '{"__proto__":{}}',
  '[9007199254740993]',
  '[1e999]',
  '[0.1000000000000001]',
  '[01]',
  '[1.]',
  '[-]',
  '[1,]',
  '{"a":1,}',
  '[]]',
  '"\\x"',
])('gives up on %s', (text) => {
  expect(read(text)).toBeUndefined();
});

it('gives up past the depth, and on broken UTF-8', () => {
  expect([read('[{"a":[]},[[]]]', 3), read('[{"a":[]}]', 2)]).toEqual([[{ a: [] }, [[]]], undefined]);
  expect(shortcut(Buffer.from('"Zo\xeb"', 'latin1'), 128)).toBeUndefined();
});

it('changes no verdict on a long body', async () => {
  const items = { type: 'object', properties: { n: { type: 'integer', minimum: 1 }, s: { type: 'string' } } };
  const { post, seen } = await start({ route: 'POST /items', body: { type: 'array', items } });
  const ending = (last) => `[${'{"n":1},'.repeat(500)}${last}]`;
  expect(faultsOf(await post(ending('{"n":0}')))).toEqual(['greater_than_equal body.500.n']);
  expect(faultsOf(await post(ending('{"n":9007199254740993}')))).toEqual(['int_parsing_size body.500.n']);
  await post(ending('{"n":2,"other":3}'));
  await post(ending('{"s":"é"}'), 'application/json; charset=latin1');
  expect(seen.map(({ body }) => body.at(-1))).toEqual([{ n: 2 }, { s: 'Ã©' }]);
});
