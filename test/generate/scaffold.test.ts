import { createApp } from 'keelson';
import { describe, expect, it } from 'vitest';
import { scaffold } from '../../src/generate/scaffold.js';
import { Project } from './project.js';

const responses = { 204: { description: 'Done' } };
const get = (operationId: string, tag?: string, more = {}) => ({
  get: { operationId, tags: tag ? [tag] : [], responses, ...more },
});
const components = {
  securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'key' }, token: { type: 'http', scheme: 'bearer' } },
};

async function run(project: Project, paths: object) {
  const { contract } = await project.generate({ paths, components });
  const { files, operations } = await scaffold(contract.model, {
    handlersDir: project.path('handlers'),
    generatedDir: project.path('generated'),
  });
  return { operations, files: files.map((path) => path.slice(project.path('handlers/').length)).sort() };
}

const IMPORT = "import type { Handlers } from '../generated/index.js';\n";

describe('scaffold', () => {
  it('writes a file for each tag, or else for the first fixed segment', async () => {
    const project = new Project();
    const { files } = await run(project, {
      '/pets': get('listPets', 'Pet Store', { summary: 'List pets' }),
      '/api/v1/orders/all': get('orders.list'),
      '/apps': get('getApp', 'app'),
    });
    expect(files).toEqual(['app-operations.ts', 'index.ts', 'orders.ts', 'pet-store.ts', 'security.ts']);
    expect(project.read('handlers/pet-store.ts')).toBe(`import { HttpError } from 'keelson';
${IMPORT}
/** GET /pets: List pets */
export const listPets: Handlers['listPets'] = async () => {
  throw new HttpError(501);
};
`);
    expect(project.read('handlers/index.ts')).toContain(
      "  listPets: petStore.listPets,\n  'orders.list': orders.ordersList,\n",
    );
  });

  it('gives an app whose operations answer 501 and whose verifiers refuse', async () => {
    const project = new Project();
    await run(project, { '/open': get('open'), '/shut': get('shut', 'a', { security: [{ key: [] }] }) });
    const [{ contract }, { handlers }, { security }] = await Promise.all(
      ['generated/index', 'handlers/index', 'handlers/security'].map((name) => import(project.path(`${name}.ts`))),
    );
    const app = await createApp({ spec: contract, handlers, security, logger: false });
    expect((await app.fetch('http://test/open')).status).toBe(501);
    expect((await app.fetch('http://test/shut', { headers: { key: 'any' } })).status).toBe(401);
  });

  it('changes nothing on a second run', async () => {
    const project = new Project();
    const paths = { '/a': get('a-a', 'a', { security: [{ key: [] }] }) };
    await run(project, paths);
    expect(await run(project, paths)).toEqual({ files: [], operations: [] });
  });

  it('only adds to written code, with its line ends and the import that it lacks', async () => {
    const project = new Project();
    const written = "export const one: Handlers['one'] = () => ({ status: 204 }); // mine";
    project.write('handlers/pets.ts', `${IMPORT}const two = 2;\n${written}\n`.replaceAll('\n', '\r\n'));
    project.write(
      'handlers/index.ts',
      `${IMPORT}import { one } from './pets.js';\nexport const handlers = { one } satisfies Handlers;\n`,
    );
    expect((await run(project, { '/1': get('one', 'pets'), '/2': get('two', 'pets') })).operations).toEqual(['two']);

    expect(project.read('handlers/pets.ts').split('\r\n').slice(1, 7)).toEqual([
      "import { HttpError } from 'keelson';",
      'const two = 2;',
      written,
      '',
      '/** GET /2 */',
      "export const two2: Handlers['two'] = async () => {",
    ]);
    expect(project.read('handlers/index.ts')).toContain(
      "import * as pets from './pets.js';\nexport const handlers = { one, \n  two: pets.two2,\n} satisfies",
    );
  });

  it('finds a handler in any file, but takes no function of the storage for one', async () => {
    const project = new Project();
    project.write(
      'handlers/deep/moved.ts',
      `${IMPORT}export const renamed: Handlers['one'] = () => ({ status: 204 });\n`,
    );
    project.write('handlers/storage.ts', 'export function two() {}\n');
    expect((await run(project, { '/1': get('one', 'pets'), '/2': get('two', 'pets') })).operations).toEqual(['two']);
  });

  it('does not list a handler that a spread already brings', async () => {
    const project = new Project();
    project.write(
      'handlers/index.ts',
      `${IMPORT}import * as mine from './pets.js';\nexport const handlers: Handlers = { ...mine };\n`,
    );
    expect((await run(project, { '/1': get('one', 'pets') })).files).toEqual(['pets.ts', 'security.ts']);
  });

  it('lists a handler in the file that has the handlers object', async () => {
    const project = new Project();
    project.write('handlers/app.ts', `${IMPORT}const handlers: Handlers = {\n  one: () => ({ status: 204 }),\n};\n`);
    expect((await run(project, { '/1': get('one'), '/2': get('two', 'pets') })).files).toEqual(['app.ts', 'pets.ts']);
    expect(project.read('handlers/app.ts')).toContain('204 }),\n  two: pets.two,\n};');
  });

  it('makes no index.ts or security.ts for a project that does without them', async () => {
    const project = new Project();
    project.write('handlers/app.ts', `${IMPORT}const all: Handlers = { one: () => ({ status: 204 }) };\n`);
    expect((await run(project, { '/1': get('one', 'pets'), '/2': get('two', 'pets') })).files).toEqual(['pets.ts']);
  });

  it('adds a verifier for a new scheme, and keeps the written one', async () => {
    const project = new Project();
    await run(project, { '/a': get('a', 'a', { security: [{ key: [] }] }) });
    project.write(
      'handlers/security.ts',
      project.read('handlers/security.ts').replace('() => null', '() => ({ user: 1 })'),
    );
    await run(project, { '/a': get('a', 'a', { security: [{ key: [] }, { token: [] }] }) });
    expect(project.read('handlers/security.ts')).toContain('{\n  key: () => ({ user: 1 }),\n  token: () => null,\n};');
  });
});
