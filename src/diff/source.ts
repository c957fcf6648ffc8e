import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { ContractError } from '../contract/diagnostic.js';
import { loadContract } from '../contract/load.js';
import type { Version } from './diff.js';
import { openRevision, type Revision, SourceError } from './revision.js';

interface Options {
  remoteRefs?: boolean;
}

/** Loads a file, or `ref:path` from git. A file that has such a name wins. */
export async function loadVersion(source: string, options: Options = {}): Promise<Version> {
  if (/^https?:\/\//i.test(source)) throw new SourceError(`${source} is a URL. Save the document, and name the file.`);
  if (statSync(source, { throwIfNoEntry: false })?.isFile()) return loadContract(source, options);
  const [, ref, path] = /^([^:]+):(.+)$/s.exec(source) ?? [];
  if (ref === undefined || path === undefined || resolve(source) === source) {
    throw new SourceError(`There is no file at ${source}. Name a file, or one in git as main:openapi/openapi.yaml.`);
  }

  const revision = await openRevision(ref, process.cwd());
  try {
    const entry = await findEntry(revision, ref, path);
    const { model, locate } = await loadContract(entry, { ...options, readFile: revision.readFile });
    return {
      model,
      locate(node, key) {
        const position = locate(node, key);
        return position && { ...position, file: `${ref}:${position.file}` };
      },
    };
  } catch (error) {
    if (error instanceof ContractError) error.message = `In ${ref}:\n${error.message}`;
    throw error;
  } finally {
    revision.close();
  }
}

/** The path is taken from the current folder, like the file it is usually held against, or else from the top. */
async function findEntry(revision: Revision, ref: string, path: string): Promise<string> {
  for (const entry of [resolve(path), resolve(revision.root, path)]) {
    if (await revision.readFile(entry).catch(() => undefined)) return entry;
  }
  throw new SourceError(`There is no file ${path} in ${ref}.`);
}
