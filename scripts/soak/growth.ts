/** How the time for a body grows with its size, for the schemas on which validators are known to be quadratic or worse. */
import assert from 'node:assert/strict';
import { post } from './ordeals.js';

interface Shape {
  title: string;
  path: string;
  status: number;
  item(index: number): unknown;
}

function nested(depth: number, leaf: object): object {
  return depth === 0 ? leaf : { right: 1, kids: [nested(depth - 1, leaf)] };
}

const SHAPES: Shape[] = [
  {
    title: 'uniqueItems over objects',
    path: '/unique',
    status: 200,
    item: (id) => ({ id, name: 'same', tags: ['a', 'b'] }),
  },
  { title: 'unions nested 50 deep', path: '/trees', status: 200, item: () => nested(50, { left: 1 }) },
  { title: 'the same, each with a wrong leaf', path: '/trees', status: 422, item: () => nested(50, {}) },
  { title: 'an array in which every item is wrong', path: '/strings', status: 422, item: (id) => ({ id }) },
];

async function leastMs(url: string, { path, status, item }: Shape, bytes: number): Promise<number> {
  const length = Math.floor(bytes / (JSON.stringify(item(100_000)).length + 1));
  const body = Buffer.from(JSON.stringify(Array.from({ length }, (_, index) => item(index))));
  const times: number[] = [];
  for (let run = 0; run < 7; run++) {
    const began = performance.now();
    assert.equal((await post(url + path, [body]))[0], status);
    times.push(performance.now() - began);
  }
  return Math.min(...times);
}

export async function measureGrowth(url: string): Promise<{ title: string; smallMs: number; largeMs: number }[]> {
  const rows = [];
  for (const shape of SHAPES) {
    const largeMs = await leastMs(url, shape, 3_000_000);
    rows.push({ title: shape.title, largeMs, smallMs: await leastMs(url, shape, 300_000) });
  }
  return rows;
}
