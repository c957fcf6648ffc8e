import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Node } from 'typescript';
import { ts } from '../compiler.js';
import { keysOf, ProjectFile } from './project-file.js';

/** The TypeScript files in and under a folder, by their path from it, with forward slashes. */
export async function readProject(directory: string): Promise<Map<string, ProjectFile>> {
  const found = await readdir(directory, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return [];
    throw error;
  });
  const paths = found
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /(?<!\.d|\.test|\.spec)\.ts$/.test(path) && !/(^|\/)node_modules\//.test(path));
  const files = new Map<string, ProjectFile>();
  for (const path of paths.sort())
    files.set(path, new ProjectFile(path, await readFile(join(directory, path), 'utf8')));
  return files;
}

export interface Written {
  path: string;
  /** Set where the handler is an export of its own. */
  exportName?: string;
}

function exportNameOf(node: Node): string | undefined {
  if (!ts.isVariableDeclaration(node) && !ts.isFunctionDeclaration(node)) return undefined;
  const isExported = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export;
  return isExported && node.name && ts.isIdentifier(node.name) ? node.name.text : undefined;
}

/**
 * The operations that have a handler, by id. In a file that imports `Handlers`, that is whatever is typed
 * `Handlers['id']`, exported under the id, or listed under it in a top-level object.
 */
export function writtenHandlers(files: Map<string, ProjectFile>): Map<string, Written> {
  const written = new Map<string, Written>();
  const note = (id: string, where: Written): void => {
    if (!written.get(id)?.exportName) written.set(id, where);
  };
  for (const [path, file] of files) {
    const handlers = file.bindingOf('Handlers');
    if (handlers === undefined) continue;
    const typed = new Set<Node>();
    for (const node of file.nodes.filter(ts.isIndexedAccessTypeNode)) {
      const id = ts.isLiteralTypeNode(node.indexType) ? node.indexType.literal : undefined;
      if (node.objectType.getText() !== handlers || !id || !ts.isStringLiteralLike(id)) continue;
      const exportName = exportNameOf(node.parent);
      typed.add(node.parent);
      note(id.text, exportName ? { path, exportName } : { path });
    }
    for (const node of file.nodes.filter((other) => !typed.has(other))) {
      const exportName = exportNameOf(node);
      if (exportName) note(exportName, { path, exportName });
    }
    for (const id of [...file.objects().values()].flatMap(keysOf)) note(id, { path });
  }
  return written;
}
