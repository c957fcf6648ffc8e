/** `npm run docs:check [page...]`: type-checks the examples of the README and the docs, and follows their links. */
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { checkExamples } from './docs/examples.js';
import { brokenLinks } from './docs/markdown.js';

const pagesIn = (folder: string): string[] =>
  readdirSync(folder).flatMap((name) => (name.endsWith('.md') ? [folder === '.' ? name : `${folder}/${name}`] : []));
const named = process.argv.slice(2).map((page) => [page, `docs/${page}`].find(existsSync) ?? `docs/${page}.md`);
const pages = named.length > 0 ? named : [...pagesIn('.'), ...pagesIn('docs')];

// Inside the repository, the examples find its node_modules.
mkdirSync('.scratch', { recursive: true });
const folder = mkdtempSync(resolve('.scratch/docs-'));
try {
  const { examples, faults } = await checkExamples(pages, folder);
  faults.push(...pages.flatMap(brokenLinks));
  for (const fault of faults) console.error(fault);
  console.log(`${pages.length} pages, ${examples} examples, ${faults.length} faults`);
  process.exitCode = faults.length > 0 ? 1 : 0;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
