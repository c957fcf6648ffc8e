import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { coloursFor } from '../../src/cli/terminal.js';
import { CHANGE_CODES } from '../../src/diff/change.js';
import { markdownReport, textReport } from '../../src/diff/report.js';

const plain = coloursFor({ write() {} }, {});
const change = (message, uses = [{ operation: 'GET /a', at: '' }]) => ({
  breaking: true,
  code: 'enum-changed',
  message,
  uses,
});

it('keeps markup, links and mentions in a name as text in Markdown', () => {
  const row = markdownReport([change('a|b <img> [x](y) `c` @team https://h\n# d')])
    .split('\n')
    .at(-1);
  expect(row).toBe('| a\\|b &lt;img> \\[x\\](y) \\`c\\` @&#8203;team https:&#8203;//h\\\\u000a# d | GET /a |  |');
});

it('lets no name start a line or steer a terminal', () => {
  expect(textReport([change('a\n\u001b[2J')], plain)).toContain('  a\\u000a\\u001b[2J\n');
});

it('lists the first five uses of a change, and counts the rest', () => {
  const uses = Array.from({ length: 8 }, (_, index) => ({ operation: `GET /${index}`, at: 'id' }));
  expect(textReport([change('Changed.', uses)], plain)).toContain('    GET /4: id\n    and 3 more\n');
});

it('has each of its codes explained in docs/diff.md', () => {
  const page = readFileSync('docs/diff.md', 'utf8');
  expect(CHANGE_CODES.filter((code) => !page.includes(`\`${code}\``))).toEqual([]);
});
