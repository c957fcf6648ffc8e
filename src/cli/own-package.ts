import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

interface OwnPackage {
  folder: string;
  version: string;
  engines: Record<string, string>;
  dependencies: Record<string, string>;
  devDependencies: Record<string, string>;
}

/** Keelson's own package.json, which is as far from `src/` as from `dist/`. */
export function ownPackage(): OwnPackage {
  const folder = resolve(fileURLToPath(new URL('../..', import.meta.url)));
  return { ...JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')), folder };
}
