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

function exportNameOf(node: Node): string[] {
  if (!ts.isVariableDeclaration(node) && !ts.isFunctionDeclaration(node)) return [];
  const isExported = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export;
  return isExported && node.name && ts.isIdentifier(node.name) ? [node.name.text] : [];
}

function namesIn(file: ProjectFile): string[] {
  const handlers = file.bindingOf('Handlers');
  if (handlers === undefined) return [];
  const typed = file.nodes
    .filter(ts.isIndexedAccessTypeNode)
    .filter(({ objectType }) => objectType.getText() === handlers);
  const declarations = new Set(typed.map(({ parent }) => parent));
  return [
    ...typed.flatMap(({ indexType: id }) =>
      ts.isLiteralTypeNode(id) && ts.isStringLiteralLike(id.literal) ? id.literal.text : [],
    ),
    ...file.nodes.filter((node) => !declarations.has(node)).flatMap(exportNameOf),
    ...[...file.objects().values()].flatMap(keysOf),
  ];
}

/**
 * The names that have a handler, if they are operationIds. In a file that imports `Handlers`, that is whatever is typed
 * `Handlers['id']`, exported, or listed in a top-level object.
 */
export function writtenNames(files: Iterable<ProjectFile>): Set<string> {
  return new Set([...files].flatMap(namesIn));
}
