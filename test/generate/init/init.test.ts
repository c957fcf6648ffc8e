import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ownPackage } from '../../../src/cli/own-package.js';
import { loadContract } from '../../../src/contract/load.js';
import { filesIn } from '../../../src/generate/init/files.js';
import { init } from '../../../src/generate/init/init.js';
import { keelsonSource } from '../../../src/generate/init/keelson-source.js';
import { testContract } from '../../../src/testing/index.js';
import { Project } from '../project.js';

const NPM_INIT = JSON.stringify({
  name: 'mine',
  type: 'commonjs',
  main: 'index.js',
  scripts: { test: 'echo "Error: no test specified" && exit 1' },
  dependencies: { keelson: 'git+https://example.com/keelson.git#v1' },
});

const document = (schema) => `openapi: 3.1.0
info: { title: Pets, version: '1' }
paths:
  /pets:
    get:
      operationId: listPets
      tags: [pets]
      responses:
        '200': { description: Pets, content: { application/json: { schema: { $ref: '${schema}' } } } }
components: { schemas: { Name: { type: string } } }
`;

function folder(files = {}) {
  const project = new Project();
  for (const [name, text] of Object.entries(files)) project.write(name, text);
  const { root } = project;
  const read = (path) => project.read(path);
  return {
    root,
    read,
    manifest: (path = '.') => JSON.parse(read(`${path}/package.json`)),
    start: (path = '.', from = undefined) =>
      init(join(root, path), { keelson: ownPackage(), from: from && join(root, from) }),
    app: async (path) => (await import(join(root, path, 'handlers/app.ts'))).default(),
  };
}

it('writes a task list that keeps to its contract', async () => {
  const { start, manifest, app } = folder();
  const { written } = await start('My Café');
  expect(written).toEqual(expect.arrayContaining(['.gitignore', '.github/workflows/ci.yml', 'mocks/tasks.yaml']));
  expect(manifest('My Café')).toMatchObject({ name: 'my-cafe', type: 'module', scarfSettings: { enabled: false } });
  expect(Object.keys(manifest('My Café').scripts)).toEqual(['gen', 'dev', 'start', 'mock', 'test']);

  const tasks = await app('My Café');
  const { operations } = await testContract(tasks, { runs: 2 });
  await tasks.close();
  expect(operations.map(({ reached }) => reached)).toEqual([true, true, true, true, true]);
});

describe('in a folder that has a package', () => {
  it('replaces only the placeholders of `npm init -y`', async () => {
    const { start, manifest } = folder({ 'package.json': NPM_INIT });
    await start();
    expect(manifest()).toMatchObject({
      name: 'mine',
      main: 'index.js',
      type: 'module',
      scripts: { test: 'vitest run' },
      dependencies: { keelson: 'git+https://example.com/keelson.git#v1' },
    });
  });

  it('keeps its scripts, versions, indentation and files', async () => {
    const own = { type: 'module', scripts: { dev: 'vite' }, dependencies: { typescript: '5.5.0' } };
    const { start, manifest, read } = folder({
      'package.json': JSON.stringify(own, undefined, '\t'),
      'README.md': 'Mine',
    });
    expect(await start()).toMatchObject({ kept: ['README.md'], scriptNames: { dev: 'keelson:dev' } });
    expect(manifest()).toMatchObject({ ...own, scripts: { dev: 'vite', 'keelson:dev': 'keelson dev' } });
    expect(manifest().devDependencies).not.toHaveProperty('typescript');
    expect([read('README.md'), read('package.json').slice(0, 4)]).toEqual(['Mine', '{\n\t"']);
  });

  it('leaves CommonJS code as it is, and makes modules of the new folders', async () => {
    const { start, manifest } = folder({ 'package.json': NPM_INIT, 'lib/index.js': 'module.exports = 1;' });
    await start();
    const types = ['.', 'handlers', 'openapi', 'test/handlers'].map((path) => manifest(path).type);
    expect(types).toEqual(['commonjs', 'module', 'module', 'module']);
  });

  it('writes nothing the second time', async () => {
    const { start } = folder();
    await start();
    expect(await start()).toMatchObject({ written: [], kept: [] });
  });

  it('starts from the document that is already in its place', async () => {
    const { start, read } = folder({ 'openapi/openapi.yaml': document('#/components/schemas/Name') });
    expect((await start()).written).not.toContain('handlers/tasks.ts');
    expect(read('handlers/pets.ts')).toContain('listPets');
  });

  it.each([
    ['a broken package.json', { 'package.json': '{' }, undefined, 'package.json is not valid.'],
    ['a broken document', { 'api.yaml': document('gone.yaml') }, 'api.yaml', 'gone.yaml'],
    ['a file where a folder goes', { mocks: '' }, undefined, 'a part of its path is a file'],
    [
      'another document in the way',
      { 'api.yaml': document('#/components/schemas/Name'), 'openapi/openapi.yaml': 'mine' },
      'api.yaml',
      'is in the way',
    ],
    [
      'a name that a shell would read',
      { 'openapi/$(a).yaml': document('#/components/schemas/Name') },
      'openapi/$(a).yaml',
      'cannot safely name',
    ],
  ])('writes nothing because of %s', async (_, files, from, message) => {
    const { root, start } = folder(files);
    const before = await filesIn(root);
    await expect(start('.', from)).rejects.toThrow(message);
    expect(await filesIn(root)).toEqual(before);
  });
});

describe('from a document', () => {
  it('copies its files, and answers 501 until a handler is written', async () => {
    const { start, app } = folder({
      'theirs/api.yaml': document('parts/pet.yaml'),
      'theirs/parts/pet.yaml': 'type: object',
      'theirs/notes.txt': '',
    });
    const { written } = await start('new', 'theirs/api.yaml');
    expect(written.filter((path) => /^openapi\/(?!generated)/.test(path))).toEqual([
      'openapi/openapi.yaml',
      'openapi/parts/pet.yaml',
    ]);
    const pets = await app('new');
    expect((await pets.fetch('http://test/pets')).status).toBe(501);
    await pets.close();
  });

  it.each([
    [
      'that other files refer back to',
      { 'theirs/api.yaml': document('pet.yaml'), 'theirs/pet.yaml': "$ref: 'api.yaml#/components/schemas/Name'" },
      'theirs/api.yaml',
      'openapi/api.yaml',
      'keelson gen openapi/api.yaml',
    ],
    [
      'that refers upwards',
      { 'theirs/v 1/api.yaml': document('../pet.yaml'), 'theirs/pet.yaml': 'type: object' },
      'theirs/v 1/api.yaml',
      'openapi/v 1/api.yaml',
      'keelson gen "openapi/v 1/api.yaml" --out openapi/generated',
    ],
  ])('keeps the name of one %s', async (_, files, from, spec, gen) => {
    const { root, start, manifest, read } = folder(files);
    await start('new', from);
    expect(manifest('new').scripts.gen).toBe(gen);
    expect(read('new/.github/workflows/ci.yml')).toContain(`SPEC: ${spec}\n`);
    expect((await loadContract(join(root, 'new', spec))).files).toHaveLength(2);
  });
});

describe("Keelson's source", () => {
  const asking = (keelson) => JSON.stringify({ dependencies: { keelson } });
  const recorded = JSON.stringify({ packages: { 'node_modules/keelson': { resolved: 'file:k.tgz' } } });

  it.each([
    ['a tarball, from a subfolder', { 'package.json': asking('file:k.tgz') }, 'node_modules/keelson', 'file:../k.tgz'],
    [
      'a git URL',
      { 'package.json': asking('git+file:///srv/keelson#main') },
      'node_modules/keelson',
      'git+file:///srv/keelson#main',
    ],
    [
      "a tarball, in npx's cache",
      { '_npx/1a/package.json': asking('file:../../k.tgz') },
      '_npx/1a/node_modules/keelson',
      'file:../k.tgz',
    ],
    [
      "a tarball, in pnpm's layout",
      { 'package.json': asking('./k.tgz') },
      'node_modules/.pnpm/k/node_modules/keelson',
      'file:../k.tgz',
    ],
    [
      'a tarball that was not saved',
      { 'node_modules/.package-lock.json': recorded },
      'node_modules/keelson',
      'file:../k.tgz',
    ],
    ['the folder of a global install', {}, 'lib/node_modules/keelson', 'file:../lib/node_modules/keelson'],
  ])('is %s', (_, files, installation, expected) => {
    const { root } = folder({ 'k.tgz': '', ...files });
    expect(keelsonSource(join(root, installation), join(root, 'api'))).toBe(expected);
  });
});
