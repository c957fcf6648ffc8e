import { join, relative } from 'node:path';
import type { Model, Operation } from '../contract/model.js';
import { ts } from './compiler.js';
import { usedSchemes } from './files/security-file.js';
import { camelCase, wordsOf } from './names.js';
import { applyChanges } from './output.js';
import { keysOf, ProjectFile } from './scaffolding/project-file.js';
import { readProject, writtenNames } from './scaffolding/survey.js';
import { docComment, quote, valueKey } from './source-text.js';

export interface ScaffoldOptions {
  handlersDir: string;
  generatedDir: string;
}

export interface Scaffolded {
  /** The paths of the files that were made or added to. */
  files: string[];
  /** The ids of the operations that got a handler. */
  operations: string[];
}

interface Stub {
  path: string;
  exportName: string;
}

/** Files with other jobs in a project, and names that Windows keeps for devices. */
const TAKEN_FILES = /^(app|index|security|server|start|con|prn|aux|nul|com\d|lpt\d)$/;

function fileNameFor({ tags, path }: Operation): string {
  const group = tags[0] ?? path.split('/').find((segment) => /^(?!v\d+$|api$)[^{]/.test(segment)) ?? '';
  const words = wordsOf(group.replace(/([a-z\d])([A-Z])/g, '$1 $2').slice(0, 60));
  const name = words.join('-').toLowerCase() || 'operations';
  return `${TAKEN_FILES.test(name) ? `${name}-operations` : name}.ts`;
}

class Scaffold {
  readonly #files: Map<string, ProjectFile>;
  readonly #generated: string;

  constructor(files: Map<string, ProjectFile>, { handlersDir, generatedDir }: ScaffoldOptions) {
    const path = relative(handlersDir, join(generatedDir, 'index.js')).replaceAll('\\', '/');
    this.#files = files;
    this.#generated = path.startsWith('../') ? path : `./${path}`;
  }

  addHandler(operation: Operation): Stub {
    const { id, method, summary } = operation;
    const path = fileNameFor(operation);
    const file = this.#open(path, '');
    const error = file.imported('HttpError', 'keelson');
    const handlers = file.imported('Handlers', this.#generated, { isType: true });
    const exportName = file.names.claim(
      /^[A-Za-z_]\w*$/.test(id) && id !== '__proto__' ? id : camelCase(id, 'operation'),
    );
    const comment = docComment({ description: `${method} ${operation.path}${summary ? `: ${summary}` : ''}` });
    file.append(
      `${comment}export const ${exportName}: ${handlers}[${quote(id)}] = async () => {\n  throw new ${error}(501);\n};`,
    );
    return { path, exportName };
  }

  startIndex(): void {
    this.#open('index.ts', this.#emptyObject('handlers', 'Handlers'));
  }

  /** Lists handlers in the `handlers` object of a file beside them. Without one, the compiler will ask for them. */
  gather(added: Map<string, Stub>): void {
    const files = [
      this.#files.get('index.ts'),
      ...[...this.#files].map(([path, file]) => (path.includes('/') ? undefined : file)),
    ];
    const index = files.find((file) => file?.objects().has('handlers'));
    const object = index?.objects().get('handlers');
    if (!index || !object) return;
    const spread = object.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression.getText());
    const properties = [...added].flatMap(([id, { path, exportName }]) => {
      const stem = path.slice(0, -'.ts'.length);
      // A constant cannot be listed above its declaration, and stubs go at the end of their file.
      if (this.#files.get(path) === index) return [];
      const namespace = index.namespace(`./${stem}.js`, camelCase(stem, 'tag'));
      return spread.includes(namespace) && exportName === id ? [] : `${valueKey(id)}: ${namespace}.${exportName}`;
    });
    index.addProperties(object, properties);
  }

  addVerifiers(schemes: Set<string>): void {
    const typed = [...this.#files.values()].filter((file) => file.bindingOf('Security'));
    if (typed.length === 0 && !this.#files.has('security.ts')) {
      const comment = '/** Each verifier refuses everyone until it is written to return `{ user, scopes }`. */\n';
      typed.push(this.#open('security.ts', this.#emptyObject('security', 'Security', comment)));
    }
    for (const file of typed) {
      const object = file.objects().get('security');
      // What a spread brings in is not known, and a stub after it would replace a real verifier.
      if (!object || object.properties.some(ts.isSpreadAssignment)) continue;
      const missing = [...schemes].filter((name) => !keysOf(object).includes(name));
      file.addProperties(
        object,
        missing.map((name) => `${valueKey(name)}: () => null`),
      );
    }
  }

  #emptyObject(name: string, type: string, comment = ''): string {
    return `import type { ${type} } from ${quote(this.#generated)};\n\n${comment}export const ${name}: ${type} = {};\n`;
  }

  #open(path: string, textIfNew: string): ProjectFile {
    const file = this.#files.get(path) ?? new ProjectFile(path, textIfNew);
    this.#files.set(path, file);
    return file;
  }
}

/** Adds a handler that answers 501 for each operation without one, and a verifier that refuses for each such scheme. */
export async function scaffold(model: Model, options: ScaffoldOptions): Promise<Scaffolded> {
  const files = await readProject(options.handlersDir);
  const present = new Set(files.keys());
  const written = writtenNames(files.values());
  const unwritten = model.operations.filter(({ id }) => !written.has(id));
  const isFirstRun = unwritten.length === model.operations.length;

  const project = new Scaffold(files, options);
  const added = new Map(unwritten.map((operation) => [operation.id, project.addHandler(operation)]));
  if (isFirstRun) project.startIndex();
  project.gather(added);
  const schemes = usedSchemes(model);
  if (isFirstRun || schemes.size > 0) project.addVerifiers(schemes);

  const changes = [...files]
    .filter(([path, file]) => file.isChanged || !present.has(path))
    .map(([path, { text }]) => ({ path: join(options.handlersDir, path), text, state: 'stale' as const }));
  await applyChanges(options.handlersDir, changes);
  return { files: changes.map(({ path }) => path), operations: [...added.keys()] };
}
