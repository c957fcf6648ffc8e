import { cp, rename } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { ContractError } from '../../contract/diagnostic.js';
import { type LoadOptions, loadContract } from '../../contract/load.js';

export const DEFAULT_SPEC = 'openapi/openapi.yaml';

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Copies a document with every file that it refers to into `openapi/`, and gives its path in the project. */
export async function copyDocument(source: string, project: string, options: LoadOptions): Promise<string> {
  const { files } = await loadContract(source, options);
  let top = dirname(resolve(source));
  while (!files.every((file) => isInside(top, file)) && dirname(top) !== top) top = dirname(top);
  const destinationOf = (file: string): string => join(project, 'openapi', relative(top, file));
  for (const file of files) await cp(file, destinationOf(file), { dereference: true });

  const [entry, usual] = [destinationOf(source), join(project, DEFAULT_SPEC)];
  if (dirname(entry) === dirname(usual) && !files.map(destinationOf).includes(usual)) {
    await rename(entry, usual);
    try {
      await loadContract(usual, options);
      return DEFAULT_SPEC;
    } catch (error) {
      if (!(error instanceof ContractError)) throw error;
      // Other files refer to it by its name.
      await rename(usual, entry);
    }
  }
  return relative(project, entry).replaceAll('\\', '/');
}
