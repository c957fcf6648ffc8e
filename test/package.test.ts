import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const read = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

it('has no download address in its lockfile, so that it installs from any registry', () => {
  const { packages } = JSON.parse(read('package-lock.json'));
  expect(Object.keys(packages).length).toBeGreaterThan(1);
  expect(Object.keys(packages).filter((name) => 'resolved' in packages[name])).toEqual([]);
});

function namesByEntry(text, heading, namesIn) {
  const sections = text.split(heading).slice(1);
  return Object.fromEntries(
    sections.flatMap((entry, index) => (index % 2 === 0 ? [[entry, namesIn(sections[index + 1]).sort()]] : [])),
  );
}

it('lists in docs/api.md exactly what each entry exports', () => {
  const exported = namesByEntry(read('public-interface.txt'), /^# (keelson\S*)$/m, (section) =>
    section.match(/(?<=^## export (type )?)\w+$/gm),
  );
  const documented = namesByEntry(read('docs/api.md'), /^## `(keelson\S*)`$/m, (section) => {
    const table = section.split('\n\n').find((block) => block.startsWith('| Export |'));
    return table.split('\n').flatMap((row) => row.split('|')[1]?.match(/(?<=`)\w+/g) ?? []);
  });
  expect(exported.keelson).toContain('createApp');
  expect(documented).toEqual(exported);
});
