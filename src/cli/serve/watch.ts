import type { Stats } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';

/** Its paths are absolute. */
export interface Project {
  root: string;
  entry: string;
  spec: string;
  out: string;
  remoteRefs: boolean;
}

/** A `document` is YAML or JSON that the contract is not known to use. */
export type Change = 'contract' | 'code' | 'document';

const CODE = /(?<!\.(test|spec))\.[cm]?[jt]sx?$/;
const DOCUMENT = /\.(ya?ml|json)$/i;
const SKIPPED_FOLDER = /^(\..*|node_modules|dist|build|coverage|tests?)$/;

/** Watches folders rather than files, so that it sees new files, and editors that save by renaming. */
export class ProjectWatcher {
  readonly #project: Project;
  readonly #onChange: (change: Change, path: string) => void;
  readonly #onError: (error: unknown) => void;
  readonly #roots: string[];
  readonly #watchers: FSWatcher[] = [];
  readonly #contractFiles = new Set<string>();
  readonly #otherFolders = new Set<string>();

  constructor(project: Project, onChange: (change: Change, path: string) => void, onError: (error: unknown) => void) {
    this.#project = project;
    this.#onChange = onChange;
    this.#onError = onError;
    this.#roots = [...new Set([dirname(project.entry), dirname(project.spec), project.root])];
  }

  start(): Promise<void> {
    return this.#watch(this.#roots, { ignored: (path, stats) => this.#skips(path, stats) });
  }

  /** Adds the files that the contract is made of, wherever they are and whatever they are called. */
  async follow(files: readonly string[]): Promise<void> {
    const added = files.map((file) => resolve(file)).filter((file) => !this.#contractFiles.has(file));
    for (const file of added) this.#contractFiles.add(file);
    const unseen = added.filter((file) => !DOCUMENT.test(file) || this.#skips(dirname(file)));
    const folders = [...new Set(unseen.map(dirname))].filter((folder) => !this.#otherFolders.has(folder));
    for (const folder of folders) this.#otherFolders.add(folder);
    if (folders.length > 0) await this.#watch(folders, { depth: 0 });
  }

  async close(): Promise<void> {
    await Promise.all(this.#watchers.map((watcher) => watcher.close()));
  }

  async #watch(paths: string[], options: Parameters<typeof watch>[1]): Promise<void> {
    const watcher = watch(paths, { ...options, ignoreInitial: true, ignorePermissionErrors: true });
    this.#watchers.push(watcher);
    watcher.on('error', this.#onError).on('all', (_event, path) => {
      const change = this.#kindOf(resolve(path));
      if (change) this.#onChange(change, path);
    });
    await new Promise<void>((ready) => watcher.once('ready', ready));
  }

  #kindOf(path: string): Change | undefined {
    const { root, entry, spec, out } = this.#project;
    if (isInside(path, out)) return undefined;
    if (this.#contractFiles.has(path) || path === spec) return 'contract';
    if (CODE.test(path) || path === resolve(root, '.env')) return 'code';
    // Other JSON may be data that the app itself writes, and would restart it for ever.
    if (path.endsWith('.json') && dirname(entry) !== root && isInside(path, dirname(entry))) return 'code';
    return DOCUMENT.test(path) ? 'document' : undefined;
  }

  #skips(path: string, stats?: Stats): boolean {
    if (stats?.isFile()) return this.#kindOf(resolve(path)) === undefined;
    if (isInside(path, this.#project.out)) return true;
    const isPlain = (root: string): boolean =>
      isInside(path, root) &&
      relative(root, path)
        .split(sep)
        .every((name) => name === '.env' || !SKIPPED_FOLDER.test(name));
    return !this.#roots.some(isPlain);
  }
}

function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}
