import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

export type Environment = Record<string, string>;

export interface Backend {
  name: 'sqlite' | 'postgres';
  /** The settings for a new, empty database. */
  fresh(): Promise<Environment>;
}

const folders: string[] = [];

afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'shop-'));
  folders.push(folder);
  return folder;
}

/** What the tests run on. postgres.services.test.ts replaces it, and runs them all again. */
export const backend: Backend = {
  name: 'sqlite',
  fresh: async () => ({ DATABASE_URL: `sqlite:${join(temporaryFolder(), 'shop.db')}` }),
};
