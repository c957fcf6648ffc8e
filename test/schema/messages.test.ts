import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { complaints, failures, wrongType } from '../../src/schema/messages.js';

it('has exactly the fault types that the docs list', () => {
  const types = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];
  const formats = ['date-time', 'date', 'time', 'duration', 'uuid', 'uri'];
  const made = [
    ...Object.values(complaints).map((complaint) => (typeof complaint === 'function' ? complaint([], []) : complaint)),
    ...Object.values(failures).flatMap((describe) =>
      ['text', new Blob([])].map((value) => describe({ const: 1 }, value)),
    ),
    ...formats.map((format) => failures.format({ format }, 'text')),
    ...types.flatMap((type) => [
      wrongType([type], 'text', true),
      wrongType([type], 1.5, false),
      wrongType([type], [], false),
    ]),
  ];
  const table = readFileSync('docs/errors.md', 'utf8').split('## Fault types')[1];
  const listed = [...table.matchAll(/^\| (`.*?`) \|/gm)].flatMap(([, cell]) => cell.replaceAll('`', '').split(', '));
  expect(new Set(made.map(({ type }) => type))).toEqual(new Set(listed));
});
