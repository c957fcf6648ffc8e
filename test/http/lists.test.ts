import { expect, it } from 'vitest';
import { faultsOf, start } from '../one-operation.js';

const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
const list = (items) => ({ type: 'array', items });
const taking = (parameter, options = {}) =>
  start({ operation: { parameters: [{ name: 'p', in: 'query', ...parameter }] }, ...options });

it('keeps an encoded comma inside the string of a tuple', async () => {
  const { send, seen } = await taking({ explode: false, schema: { type: 'array', prefixItems: [integer, text] } });
  await send('/items?p=1,a%2Cb');
  expect(seen[0].query.p).toEqual([1, 'a,b']);
});

it.each([
  [integer, [1, 2]],
  [{ type: 'number' }, [1.2]],
  [text, ['1.2']],
])('splits a label at dots only where no item can hold one: %j', async (items, value) => {
  const parameter = { in: 'path', required: true, style: 'label', schema: list(items) };
  const { send, seen } = await taking(parameter, { route: 'GET /items/{p}' });
  await send('/items/.1.2');
  expect(seen[0].path.p).toEqual(value);
});

it("ignores the empty elements of a header's list of numbers", async () => {
  const { send, seen } = await taking({ in: 'header', schema: list(integer) });
  await send('/items', { headers: { p: '1, ,2,' } });
  expect(seen[0].headers.p).toEqual([1, 2]);
});

it('refuses several objects without an index, and does not merge them', async () => {
  const { send } = await taking({ schema: list({ type: 'object', properties: { x: integer } }) });
  expect(faultsOf(await send('/items?p[][x]=1&p[][x]=2'))).toEqual(['value_error query.p']);
});

it('wraps a lone value only a few times for a list that holds itself', async () => {
  const schema = { $ref: '#/components/schemas/Tree' };
  const { send } = await taking({ schema }, { schemas: { Tree: list(schema) } });
  expect(faultsOf(await send('/items?p=x'))).toEqual(['list_type query.p.0.0.0']);
});
