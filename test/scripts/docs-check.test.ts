import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkExamples } from '../../scripts/docs/examples.js';
import { brokenLinks } from '../../scripts/docs/markdown.js';
import { Project } from '../generate/project.js';

const fence = (info, text) => `\`\`\`${info}\n${text}\n\`\`\`\n`;

it("places a type error on its page, against the page's merged contract", async () => {
  const text = [
    fence('yaml contract', 'paths: {}\ncomponents: { schemas: { Size: { type: integer } } }'),
    fence('yaml contract', 'components: { schemas: { Name: { type: string } } }'),
    fence('ts', "// handlers/name.ts\nexport const name = 'a';"),
    fence(
      'ts',
      "import type { Schemas } from '../openapi/generated/index.js';\nimport { name } from './name.js';\nconst good: Schemas['Name'] = name;\nconst bad: Schemas['Size'] = name;",
    ),
  ].join('');
  const project = new Project();
  project.write('page.md', text);
  const { root } = project;
  const page = join(root, 'page.md');
  expect(await checkExamples([page], root)).toEqual({
    examples: 2,
    faults: [`${page}:16:7 TS2322 Type 'string' is not assignable to type 'number'.`],
  });
});

it('finds links to missing files and headings, but not in code', () => {
  const text = `[a](b.md#the-keelson-command) [b](b.md#gone)\n[c](gone.md) [d](https://example.com) \`[e](no.md)\`\n${fence('', '[f](no.md)')}`;
  const project = new Project();
  project.write('a.md', text);
  project.write('b.md', '## The `keelson` command\n');
  const { root } = project;
  expect(brokenLinks(join(root, 'a.md')).map((fault) => fault.slice(root.length + 1))).toEqual([
    'a.md:1 links to b.md#gone, and there is no such heading.',
    'a.md:2 links to gone.md, which does not exist.',
  ]);
});
