import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';

function ancestorsOf(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [] : [parent, ...ancestorsOf(parent)];
}

function readJson<Content>(path: string): Content | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, ''));
  } catch {
    return undefined;
  }
}

/** What the package in this folder asked for. After `--no-save`, only npm's record of `node_modules` still knows. */
function sourceKnownIn(folder: string): string | undefined {
  const manifest = readJson<Record<string, { keelson?: string } | undefined>>(join(folder, 'package.json'));
  const record = readJson<{ packages?: Record<string, { resolved?: string }> }>(
    join(folder, 'node_modules/.package-lock.json'),
  );
  return (
    manifest?.dependencies?.keelson ??
    manifest?.devDependencies?.keelson ??
    record?.packages?.['node_modules/keelson']?.resolved
  );
}

function fileSource(path: string, project: string): string {
  return `file:${(relative(project, path) || '.').replaceAll('\\', '/')}`;
}

/**
 * Where the running Keelson was installed from, as a dependency of `project`. Under npx, npm's cache holds the
 * package that asked for it. It is never a guessed version, because the name in a registry may be someone else's.
 */
export function keelsonSource(installation: string, project: string): string {
  const owners = ancestorsOf(installation).filter((folder) => basename(folder) === 'node_modules');
  for (const owner of owners.map(dirname)) {
    const source = sourceKnownIn(owner);
    if (source === undefined) continue;
    const path = source.startsWith('file:') ? source.slice('file:'.length) : source;
    if (path === source && !isAbsolute(path) && !/^\.\.?[/\\]/.test(path)) return source;
    const target = resolve(owner, path);
    if (existsSync(target)) return fileSource(realpathSync(target), project);
  }
  return fileSource(installation, project);
}
