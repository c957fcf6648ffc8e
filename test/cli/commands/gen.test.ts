import { existsSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, it, vi } from 'vitest';
import { dispatch } from '../../../src/cli/dispatch.js';
import { Project } from '../../generate/project.js';

const DOCUMENT = `openapi: 3.1.0
info: { title: Test, version: '1' }
paths:
  /ping:
    get:
      operationId: ping
      responses: { '204': { description: Pong } }
`;

/** Runs `keelson gen` on the project's document, with the project's folder left out of what it prints. */
async function gen(project: Project, ...args: string[]) {
  let text = '';
  const write = (more) => {
    text += more;
    return true;
  };
  for (const output of [process.stdout, process.stderr]) vi.spyOn(output, 'write').mockImplementation(write);
  const code = await dispatch(['gen', project.path('api/main.yaml'), ...args]);
  vi.restoreAllMocks();
  // A slow run also reports its progress.
  return [
    code,
    stripVTControlCharacters(text)
      .replaceAll(project.path('/'), '')
      .replace(/^Generating .*\n/gm, ''),
  ];
}

function projectWith(document = DOCUMENT) {
  const project = new Project();
  project.write('api/main.yaml', document);
  return project;
}

describe('keelson gen', () => {
  it('writes beside the document, or where --out says', async () => {
    const project = projectWith();
    expect(await gen(project)).toEqual([0, 'Generated api/generated: 1 operation, 0 schemas.\n']);
    expect(await gen(project)).toEqual([0, 'api/generated is up to date: 1 operation, 0 schemas.\n']);
    await gen(project, '--out', project.path('a folder/é'));
    expect(project.read('a folder/é/index.ts')).toBe(project.read('api/generated/index.ts'));
  });

  it('with --check exits with 1 and names the files, until they are generated again', async () => {
    const project = projectWith();
    await gen(project);
    project.write('api/main.yaml', DOCUMENT.replace('Test', 'Renamed'));
    expect(await gen(project, '--check')).toEqual([
      1,
      'out of date: api/generated/contract.ts\nRun `keelson gen` without --check, and commit the result.\n',
    ]);
    await gen(project);
    expect(await gen(project, '--check')).toEqual([0, 'api/generated is up to date.\n']);
  });

  it('counts the warnings and points to check', async () => {
    const project = projectWith(`${DOCUMENT}components: { schemas: { Name: { type: text } } }\n`);
    expect(await gen(project)).toEqual([
      0,
      expect.stringContaining('1 warning in the document. Run `keelson check api/main.yaml`'),
    ]);
  });

  it('refuses, without a stack, to overwrite a file that it did not make', async () => {
    const project = projectWith();
    project.write('api/generated/index.ts', '// mine');
    expect(await gen(project)).toEqual([1, expect.stringMatching(/^error: Nothing was written, .* --out\.\n$/)]);
  });

  it('with --scaffold lists the files that it wrote, and cannot also --check', async () => {
    const project = projectWith();
    const scaffold = ['--scaffold', '--handlers', project.path('handlers')];
    expect((await gen(project, ...scaffold, '--check'))[0]).toBe(2);
    expect(existsSync(project.path('handlers'))).toBe(false);
    expect(await gen(project, ...scaffold)).toEqual([
      0,
      expect.stringContaining('Scaffolded 1 handler.\n  handlers/ping.ts\n'),
    ]);
  });
});
