import { isRecord } from '../../contract/record.js';

export type Section = Record<string, string>;

export interface Additions {
  name: string;
  /** Whether the whole package may become an ES module. */
  isModule: boolean;
  engines: Section;
  scripts: Section;
  dependencies: Section;
  devDependencies: Section;
}

export interface Merged {
  text: string;
  /** The name under which each of the added scripts can be run. */
  scriptNames: Section;
}

const PLACEHOLDER_TEST = /^echo "Error: no test specified"/;

function sectionOf(manifest: Record<string, unknown>, key: string): Record<string, unknown> {
  const section = manifest[key];
  return isRecord(section) ? section : {};
}

export function parseManifest(text: string): Record<string, unknown> {
  const manifest: unknown = JSON.parse(text.replace(/^\ufeff/, ''));
  if (!isRecord(manifest)) throw new SyntaxError('It does not hold an object');
  return manifest;
}

/** A name that npm accepts. */
export function packageName(folderName: string): string {
  const name = folderName
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join('-');
  return name === undefined || name === 'keelson' ? 'api' : name;
}

/** What the package has stays. A script whose name is taken is added as `keelson:<name>`. */
export function mergeManifest(text: string | undefined, additions: Additions): Merged {
  const manifest = text === undefined ? {} : parseManifest(text);
  // `npm install` in an empty folder leaves a manifest with dependencies and no name.
  const identity = 'name' in manifest ? {} : { name: additions.name, private: true };

  const scripts = { ...sectionOf(manifest, 'scripts') };
  if (PLACEHOLDER_TEST.test(String(scripts.test))) delete scripts.test;
  const scriptNames: Section = {};
  for (const [name, command] of Object.entries(additions.scripts)) {
    const free = (scripts[name] ?? command) === command ? name : `keelson:${name}`;
    scripts[free] ??= command;
    scriptNames[name] = free;
  }

  const present = { ...sectionOf(manifest, 'dependencies'), ...sectionOf(manifest, 'devDependencies') };
  const dependenciesIn = (key: 'dependencies' | 'devDependencies'): Record<string, unknown> => {
    const missing = Object.entries(additions[key]).filter(([name]) => !(name in present));
    const all = [...Object.entries(sectionOf(manifest, key)), ...missing];
    return Object.fromEntries(all.sort(([left], [right]) => left.localeCompare(right, 'en')));
  };

  const merged = {
    ...identity,
    ...manifest,
    ...(additions.isModule && { type: 'module' }),
    engines: manifest.engines ?? additions.engines,
    scripts,
    dependencies: dependenciesIn('dependencies'),
    devDependencies: dependenciesIn('devDependencies'),
    // Swagger UI's package reports each install unless it is told not to, and core-js only prints a banner.
    scarfSettings: manifest.scarfSettings ?? { enabled: false },
    allowScripts: manifest.allowScripts ?? { '@scarf/scarf': false, 'core-js': false, esbuild: true },
  };
  const indent = /^[ \t]+(?=")/m.exec(text ?? '')?.[0] ?? '  ';
  const json = `${JSON.stringify(merged, undefined, indent)}\n`;
  return { text: text?.includes('\r\n') ? json.replaceAll('\n', '\r\n') : json, scriptNames };
}
