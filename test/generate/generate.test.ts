import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { generate } from '../../src/generate/generate.js';
import { Project } from './project.js';

const ZOO = fileURLToPath(new URL('./fixtures/zoo.yaml', import.meta.url));
const FILES = ['client.ts', 'contract.ts', 'index.ts', 'operations.ts', 'schemas.ts', 'security.ts'];

const withSchemas = (schemas: object) => ({ paths: {}, components: { schemas } });
const contents = (project: Project) =>
  readdirSync(project.path('generated')).map((name) => project.read(`generated/${name}`));

describe('generate', () => {
  it('writes the same files in any folder, with no path of this machine', async () => {
    const [one, other] = [new Project(), new Project()];
    await one.generate(ZOO);
    await other.generate(ZOO);
    expect(readdirSync(one.path('generated'))).toEqual(FILES);
    expect(contents(one)).toEqual(contents(other));
    expect(contents(one).join()).not.toContain('fixtures');
  });

  it('writes a schema as a person would', async () => {
    const project = new Project();
    const properties = {
      title: { type: 'string', description: 'What to do.' },
      done: { type: 'boolean', default: false, deprecated: true },
    };
    await project.generate(
      withSchemas({ Task: { description: 'A job.', type: 'object', required: ['title'], properties } }),
    );
    expect(project.read('generated/schemas.ts').split('\n').slice(2).join('\n')).toBe(`/** A job. */
export type Task = {
  /** What to do. */
  title: string;
  /**
   * @default false
   * @deprecated
   */
  done?: boolean | undefined;
};
`);
  });

  it('stores a line for each schema, without prose but with every name and value called description', async () => {
    const project = new Project();
    const Note = {
      description: 'Prose',
      properties: { description: { description: 'Prose', default: { description: 'kept' } } },
    };
    await project.generate(withSchemas({ Note, description: { type: 'string' } }));
    const { contract } = await import(project.path('generated/index.ts'));
    expect(contract.model.split('\n')).toEqual(
      expect.arrayContaining([
        '"Note":{"properties":{"description":{"default":{"description":"kept"}}}},',
        '"description":{"type":["string"]}',
      ]),
    );
    expect(JSON.parse(contract.document).components.schemas.Note).toEqual(Note);
  });

  it('leaves a file that is right untouched', async () => {
    const project = new Project();
    await project.generate(withSchemas({ A: { type: 'string' } }));
    const before = statSync(project.path('generated/index.ts')).ino;
    const { changed } = await project.generate(withSchemas({ A: { type: 'integer' } }));
    expect(changed).toEqual([project.path('generated/contract.ts'), project.path('generated/schemas.ts')]);
    expect(statSync(project.path('generated/index.ts')).ino).toBe(before);
  });

  it('names each edited or missing file in a check, and writes nothing', async () => {
    const project = new Project();
    await project.generate(ZOO);
    const edited = project.write('generated/schemas.ts', `${project.read('generated/schemas.ts')}// mine\n`);
    rmSync(project.path('generated/client.ts'));
    const before = contents(project);
    const { changed } = await generate(ZOO, project.path('generated'), { check: true });
    expect(changed).toEqual([project.path('generated/client.ts'), edited]);
    expect(contents(project)).toEqual(before);
  });

  it('sees no drift in a checkout with CRLF line ends, and serves the same contract from it', async () => {
    const project = new Project();
    const { contract: loaded } = await project.generate(ZOO);
    for (const name of FILES)
      project.write(`generated/${name}`, project.read(`generated/${name}`).replaceAll('\n', '\r\n'));
    expect((await generate(ZOO, project.path('generated'), { check: true })).changed).toEqual([]);
    const { contract } = await import(project.path('generated/index.ts'));
    expect(JSON.parse(contract.document)).toEqual(loaded.document());
  });

  it('leaves the previous output whole when the document is broken', async () => {
    const project = new Project();
    await project.generate(ZOO);
    const before = contents(project);
    await expect(project.generate(withSchemas({ A: { $ref: '#/components/schemas/B' } }))).rejects.toThrow(
      'unknown-ref',
    );
    expect(contents(project)).toEqual(before);
  });

  it('writes nothing if it would overwrite a file that it did not make', async () => {
    const project = new Project();
    const mine = project.write('generated/schemas.ts', 'export const mine = 1;\n');
    await expect(project.generate(ZOO)).rejects.toThrow(
      `Nothing was written, because keelson gen did not make ${mine}.`,
    );
    expect(contents(project)).toEqual(['export const mine = 1;\n']);
  });

  it('keeps the other files of its folder', async () => {
    const project = new Project();
    project.write('generated/notes.ts', '// mine');
    await project.generate(ZOO);
    expect(project.read('generated/notes.ts')).toBe('// mine');
  });

  it('explains a folder or a file that is in the way', async () => {
    const project = new Project();
    mkdirSync(project.path('generated/index.ts'), { recursive: true });
    await expect(project.generate(ZOO)).rejects.toThrow('index.ts is a folder');
    await expect(project.generate(ZOO, 'package.json')).rejects.toThrow('a part of its path is a file');
  });
});
