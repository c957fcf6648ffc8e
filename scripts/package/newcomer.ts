/** What a newcomer does, outside this repository. */
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadContract } from '../../src/contract/load.js';
import type { CorpusDocument } from '../corpus/documents.js';
import { run, serve } from './processes.js';

const SHOP_LIBRARIES = ['better-sqlite3', 'kysely', 'pg', 'jose', '@node-rs/argon2', 'nodemailer', 'ioredis'];

function sourceIn(folder: string): string {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).dependencies.keelson;
}

async function addTask(url: string): Promise<void> {
  const post = (body: string): Promise<Response> =>
    fetch(`${url}/tasks`, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  assert.equal((await post('{"title":"Sail"}')).status, 201);
  assert.equal((await post('{}')).status, 422);
}

async function keepTask(url: string): Promise<void> {
  await addTask(url);
  assert.match(await (await fetch(`${url}/tasks`)).text(), /"title":"Sail"/);
}

export function install(folder: string, source: string, entries: string[]): void {
  run(folder, 'npm', 'install', '--prefix', '.', source);
  const brought = [...SHOP_LIBRARIES, '@stoplight/prism-cli'].filter((it) =>
    existsSync(join(folder, 'node_modules', it)),
  );
  assert.deepEqual(brought, []);
  run(
    folder,
    'node',
    '--input-type=module',
    '--eval',
    'for (const it of process.argv.slice(1)) await import(it)',
    ...entries,
  );
}

export async function startFromTemplate(folder: string): Promise<void> {
  const source = sourceIn(folder);
  run(folder, 'npx', 'keelson', 'init');
  assert.equal(sourceIn(folder), source);
  run(folder, 'npm', 'install');
  run(folder, 'npm', 'run', 'gen');
  assert.doesNotMatch(run(folder, 'npx', 'keelson', 'check'), /\d warning [a-z]/);
  run(folder, 'npx', 'tsc');
  run(folder, 'npm', 'test');
  await serve(
    folder,
    () => ['start'],
    async (url) => {
      await keepTask(url);
      assert.match(await (await fetch(`${url}/docs`)).text(), /swagger/i);
    },
  );
  await serve(folder, () => ['run', 'dev'], keepTask);
  await serve(folder, (port) => ['run', 'mock', '--', '--port', port], addTask);
  await serve(folder, (port) => ['run', 'mock', '--', '--port', port, '--stateful'], keepTask);
}

/** The project is a subfolder, so it finds the packages that the first one installed. */
export async function startFromDocument(folder: string, { name, path }: CorpusDocument): Promise<void> {
  run(folder, 'npx', 'keelson', 'init', name, '--from', path);
  const project = join(folder, name);
  run(project, 'npm', 'run', 'gen', '--', '--check');
  run(project, 'npm', 'test');
  const { model } = await loadContract(path);
  const plain = model.operations.find((it) => it.method === 'GET' && !it.parameters.some(({ required }) => required));
  await serve(
    project,
    () => ['start'],
    async (url) => {
      const { status } = await fetch(`${url}${model.basePath}${plain?.path}`);
      assert.equal(status, plain?.security.length ? 401 : 501);
    },
  );
}
