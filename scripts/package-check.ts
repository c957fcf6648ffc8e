/** `npm run package:check [-- --git]`: packs Keelson, or takes its last commit, and starts projects with it. */
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { documentsIn } from './corpus/documents.js';
import { install, startFromDocument, startFromTemplate } from './package/newcomer.js';
import { run } from './package/processes.js';

const CORPUS = resolve('../shared/corpus');
const SHIPPED = /^package\/(dist\/.+\.(js|d\.ts)|templates\/.+|package\.json|README\.md|LICENSE)$/;

function pack(folder: string): string {
  const name = run('.', 'npm', 'pack', '--silent', '--pack-destination', folder).trim().split('\n').at(-1);
  const tarball = join(folder, name ?? '');
  const files = run('.', 'tar', '-tzf', tarball).trim().split('\n');
  assert.deepEqual(
    files.filter((file) => !SHIPPED.test(file)),
    [],
  );
  run('.', 'npx', 'publint', 'run', tarball, '--strict');
  run('.', 'npx', 'attw', tarball, '--profile', 'esm-only');
  return tarball;
}

const entries = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  .filter((path) => path !== './package.json')
  .map((path) => path.replace('.', 'keelson'));

const scratch = mkdtempSync(join(tmpdir(), 'keelson-package-'));
try {
  const project = join(scratch, 'project');
  mkdirSync(project);
  install(project, process.argv.includes('--git') ? `git+${pathToFileURL('.')}` : pack(scratch), entries);
  await startFromTemplate(project);
  for (const document of existsSync(CORPUS) ? await documentsIn(CORPUS) : []) {
    if (/petstore|museum|airflow/.test(document.name)) await startFromDocument(project, document);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
