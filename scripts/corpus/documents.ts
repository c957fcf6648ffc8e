import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

export interface CorpusDocument {
  name: string;
  path: string;
}

/** The line by which a main file differs from those that it refers to. */
const VERSION_LINE = /^["']?(openapi|swagger)["']?\s*:\s*["']?\d|"(openapi|swagger)"\s*:\s*"?\d/m;

async function listed(directory: string): Promise<CorpusDocument[]> {
  const entries: { name: string; entry: string }[] = JSON.parse(await readFile(join(directory, 'index.json'), 'utf8'));
  const root = existsSync(join(directory, 'specs')) ? join(directory, 'specs') : directory;
  return entries.map(({ name, entry }) => ({ name, path: join(root, entry) }));
}

async function found(directory: string): Promise<CorpusDocument[]> {
  const documents: CorpusDocument[] = [];
  const names = await readdir(directory, { recursive: true });
  for (const name of names.filter((file) => /\.(ya?ml|json)$/i.test(file)).sort()) {
    const path = join(directory, name);
    // Without its NULs, UTF-16 is near enough to ASCII for this.
    const text = (await readFile(path, 'utf8')).replace(/[\0\ufeff\ufffd]/g, '');
    if (VERSION_LINE.test(text)) documents.push({ name, path });
  }
  return documents;
}

/** Those that the folder's `index.json` lists, or else every OpenAPI document in and under it. */
export function documentsIn(directory: string): Promise<CorpusDocument[]> {
  return existsSync(join(directory, 'index.json')) ? listed(directory) : found(directory);
}
