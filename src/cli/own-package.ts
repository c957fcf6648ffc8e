import { readFileSync } from 'node:fs';

interface OwnPackage {
  version: string;
  engines: Record<string, string>;
  dependencies: Record<string, string>;
  devDependencies: Record<string, string>;
}

/** Keelson's own package.json, which is as far from `src/` as from `dist/`. */
export function ownPackage(): OwnPackage {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
}
