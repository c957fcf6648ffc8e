import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { diffContracts } from '../../../src/diff/diff.js';
import { loadVersion } from '../../../src/diff/source.js';
import { project } from '../serve/project.js';

const main = (file) => `openapi: 3.1.0
info: { title: Test, version: '1' }
paths:
  /items:
    post:
      requestBody:
        content: { application/json: { schema: { $ref: '${file}' } } }
      responses: { '204': { description: Done } }
`;
const item = (maximum) => `properties:\n  size:\n    maximum: ${maximum}\n`;

/** The project is a subfolder of the repository, and its first commit is tagged v1. */
function repository() {
  const made = project({ 'api/openapi.yaml': main('größe 1.yaml'), 'api/größe 1.yaml': item(10) });
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
      cwd: dirname(made.root),
      stdio: 'pipe',
    });
  git('init');
  git('add', '.');
  git('commit', '--no-gpg-sign', '--no-verify', '-m', 'First');
  git('update-ref', 'refs/tags/v1', 'HEAD');
  rmSync(join(made.root, 'api/größe 1.yaml'));
  made.save('api/openapi.yaml', main('item.yaml'));
  made.save('api/item.yaml', item(5));
  return made;
}

async function finished(run) {
  return { code: await run.closed, output: run.output() };
}

function enter(folder) {
  const before = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
}

it('names a breaking change with its place and reason, reading split files from git', async () => {
  expect(await finished(repository().keelson(['diff', 'v1:api/openapi.yaml', 'api/openapi.yaml']))).toEqual({
    code: 1,
    output: `api/item.yaml:3:14 breaking bound-changed
  maximum went from 10 to 5. What clients send today may be refused.
    POST /items: request body, application/json, size

Found 1 breaking change and no safe changes.
`,
  });
});

it('exits with 0 for a safe change, and writes it as JSON', async () => {
  const { code, output } = await finished(
    repository().keelson(['diff', 'api/openapi.yaml', 'v1:api/openapi.yaml', '--json']),
  );
  expect(code).toBe(0);
  expect(JSON.parse(output)).toEqual({
    breaking: 0,
    safe: 1,
    changes: [
      {
        breaking: false,
        code: 'bound-changed',
        message: 'maximum went from 5 to 10.',
        place: { document: 'new', file: 'v1:api/größe 1.yaml', line: 3, column: 14 },
        uses: [{ operation: 'POST /items', at: 'request body, application/json, size' }],
      },
    ],
  });
});

it('exits with 2 for a broken document', async () => {
  const { keelson } = project({ 'a.yaml': main('gone.yaml') });
  expect(await finished(keelson(['diff', 'a.yaml', 'a.yaml']))).toEqual({
    code: 2,
    output: expect.stringMatching(/^a\.yaml:7:\d+ error/),
  });
});

it('loses nothing of a long report on a pipe, and is quiet when the reader leaves', async () => {
  const document = (count) => {
    const paths = Array.from({ length: count }, (_, index) => [
      `/${index}`,
      { get: { responses: { 204: { description: '' } } } },
    ]);
    return JSON.stringify({
      openapi: '3.1.0',
      info: { title: 'Test', version: '1' },
      paths: Object.fromEntries(paths),
    });
  };
  const { keelson } = project({ 'a.json': document(1000), 'b.json': document(0) });
  const [whole, left] = [1, 2].map(() => keelson(['diff', 'a.json', 'b.json', '--json']));
  left.child.stdout.destroy();
  const { code, output } = await finished(whole);
  expect([code, JSON.parse(output.slice(output.indexOf('{'))).breaking]).toEqual([1, 1000]);
  expect(await finished(left)).toEqual({ code: 1, output: expect.not.stringContaining('EPIPE') });
});

it("takes a path from the repository's top when the current folder has none", async () => {
  enter(repository().root);
  const changes = diffContracts(
    await loadVersion('v1:my project/api/openapi.yaml'),
    await loadVersion('v1:api/openapi.yaml'),
  );
  expect(changes).toEqual([]);
});

it.each([
  ['no.yaml', 'There is no file at no.yaml.'],
  ['v9:api/openapi.yaml', 'Git knows no revision v9.'],
  ['v1:api/item.yaml', 'There is no file api/item.yaml in v1.'],
  ['v1:api', 'There is no file api in v1.'],
  ['v1:../../outside.yaml', 'There is no file ../../outside.yaml in v1.'],
  ['--output=made:api/openapi.yaml', 'Git knows no revision --output=made.'],
  ['$(touch made):api/openapi.yaml', 'Git knows no revision $(touch made).'],
  ['v1:api/openapi.yaml\nv1', 'There is no file api/openapi.yaml\nv1 in v1.'],
])('refuses %j, and treats it as a name only', async (source, message) => {
  enter(repository().root);
  await expect(loadVersion(source)).rejects.toThrow(message);
  expect(existsSync('made')).toBe(false);
});

it('says so outside a repository', async () => {
  enter(project({}).root);
  await expect(loadVersion('main:a.yaml')).rejects.toThrow('is not in a git repository.');
});
