import { existsSync, realpathSync } from 'node:fs';
import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, relative, resolve } from 'node:path';
import { generate } from '../generate.js';
import { OutputError, readIfPresent } from '../output.js';
import { scaffold } from '../scaffold.js';
import { copyDocument, DEFAULT_SPEC, isInside } from './copy-document.js';
import { copyMissing, filesIn } from './files.js';
import { keelsonSource } from './keelson-source.js';
import { type Merged, mergeManifest, packageName, parseManifest, type Section } from './manifest.js';

/** The running Keelson: its folder, and the parts of its package.json that a project takes over. */
export interface Installation {
  folder: string;
  engines: Section;
  dependencies: Section;
  devDependencies: Section;
}

export interface InitOptions {
  keelson: Installation;
  /** The document to start from. */
  from?: string | undefined;
  remoteRefs?: boolean;
}

export interface Initialised {
  /** Paths are relative to the project. */
  written: string[];
  /** Files that were there already, and differ from what would have been written. */
  kept: string[];
  spec: string;
  scriptNames: Merged['scriptNames'];
}

const TOOLS = ['@stoplight/prism-cli', '@types/node', 'typescript', 'vitest'];

const MODULE_FOLDERS = ['handlers', 'openapi', 'test/handlers'];

/** Makes the whole project in a temporary folder, so that a fault writes nothing, and then copies what is missing. */
export async function init(directory: string, options: InitOptions): Promise<Initialised> {
  const project = resolve(directory);
  const manifestPath = join(project, 'package.json');
  const manifest = await readIfPresent(manifestPath);
  const isModule = await mayBeModule(project, manifest);

  const stage = await mkdtemp(join(tmpdir(), 'keelson-init-'));
  try {
    const spec = await stageProject(stage, project, options);
    for (const folder of isModule ? [] : MODULE_FOLDERS) {
      await writeFile(join(stage, folder, 'package.json'), '{ "type": "module" }\n');
    }
    const isStarted = existsSync(join(project, 'handlers/app.ts'));
    const { written, kept } = await copyMissing(stage, project, (path) => isStarted && /^(handlers|test)\//.test(path));

    const { keelson } = options;
    const versions = { ...keelson.devDependencies, ...keelson.dependencies };
    const { text, scriptNames } = mergeManifest(manifest, {
      name: packageName(basename(project)),
      isModule,
      engines: keelson.engines,
      scripts: scriptsFor(spec, options),
      dependencies: { keelson: keelsonSource(keelson.folder, realpathSync(project)) },
      devDependencies: Object.fromEntries(TOOLS.map((name) => [name, versions[name] ?? '*'])),
    });
    if (text !== manifest) {
      await writeFile(manifestPath, text);
      written.push('package.json');
    }
    return { written, kept, spec, scriptNames };
  } finally {
    await rm(stage, { recursive: true, force: true });
  }
}

/** `npm init -y` says "commonjs" before there is any code. Where there is some, only the new folders are modules. */
async function mayBeModule(project: string, manifest: string | undefined): Promise<boolean> {
  try {
    if (manifest !== undefined && parseManifest(manifest).type === 'module') return true;
  } catch (error) {
    throw new OutputError(`${join(project, 'package.json')} is not valid. ${(error as Error).message}. Mend it first.`);
  }
  if (!existsSync(project)) return true;
  const isOwnCode = (folder: string): boolean => !/^(\.|node_modules$)/.test(basename(folder));
  return !(await filesIn(project, isOwnCode)).some((path) => /\.[jt]sx?$/.test(path));
}

async function stageProject(stage: string, project: string, options: InitOptions): Promise<string> {
  const { keelson, remoteRefs } = options;
  const present = join(project, DEFAULT_SPEC);
  const from = options.from ?? (existsSync(present) ? present : undefined);
  for (const template of ['base', from === undefined ? 'tasks' : 'imported']) {
    const folder = join(keelson.folder, 'templates', template);
    // npm leaves a .gitignore out of a package, so templates spell a leading dot as an underscore.
    for (const path of await filesIn(folder)) await cp(join(folder, path), join(stage, path.replace(/^_/, '.')));
  }

  const isInPlace = from !== undefined && isInside(join(project, 'openapi'), resolve(from));
  let spec = DEFAULT_SPEC;
  if (isInPlace) spec = relative(project, from).replaceAll('\\', '/');
  else if (from !== undefined) spec = await importDocument(from, stage, project, options);

  // The path goes into scripts that a shell runs, and into YAML.
  if (!/^[\p{L}\p{M}\p{N} _.,@+()/-]+$/u.test(spec)) {
    throw new OutputError(
      `Nothing was written, because a script cannot safely name ${JSON.stringify(spec)}. Rename it.`,
    );
  }

  const generatedDir = join(stage, 'openapi/generated');
  const { contract } = await generate(join(isInPlace ? project : stage, spec), generatedDir, { remoteRefs });
  if (from !== undefined) await scaffold(contract.model, { generatedDir, handlersDir: join(stage, 'handlers') });
  for (const path of ['README.md', '.github/workflows/ci.yml'].map((name) => join(stage, name))) {
    const text = await readFile(path, 'utf8');
    await writeFile(path, text.split(DEFAULT_SPEC).join(spec));
  }
  return spec;
}

async function importDocument(from: string, stage: string, project: string, options: InitOptions): Promise<string> {
  const spec = await copyDocument(from, stage, { remoteRefs: options.remoteRefs });
  for (const name of await filesIn(join(stage, 'openapi'))) {
    const [ours, theirs] = await Promise.all([stage, project].map((it) => readIfPresent(join(it, 'openapi', name))));
    if (theirs !== undefined && theirs !== ours) {
      throw new OutputError(
        `Nothing was written, because ${join(project, 'openapi', name)} is in the way of the copy of ${from}. ` +
          'Move it away, or start in another folder.',
      );
    }
  }
  return spec;
}

function scriptsFor(spec: string, { remoteRefs }: InitOptions): Section {
  const source = spec === DEFAULT_SPEC ? '' : ` ${/^[\w./-]+$/.test(spec) ? spec : `"${spec}"`}`;
  const flags = remoteRefs ? ' --remote-refs' : '';
  const out = spec.split('/').length > 2 ? ' --out openapi/generated' : '';
  // npm passes SIGTERM only to its shell, which would die and leave the server running. Windows has no `exec`.
  const exec = process.platform === 'win32' ? '' : 'exec ';
  return {
    gen: `keelson gen${source}${out}${flags}`,
    dev: `keelson dev${source && ` --spec${source}`}${out}${flags}`,
    start: `tsc -p tsconfig.build.json && ${exec}keelson run dist/handlers/app.js`,
    mock: `keelson mock${source}${flags}`,
    test: 'vitest run',
  };
}
