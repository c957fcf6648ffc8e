import { statSync } from 'node:fs';
import { ContractError } from '../contract/diagnostic.js';
import type { LoadedContract } from '../contract/load.js';
import type { MockServer } from './server.js';
import { mockFilesIn } from './stateful/files.js';

export interface Watching {
  /** The files that the contract is made of. */
  files: string[];
  /** The folder of mock files, which need not exist yet. */
  folder: string | undefined;
  load(): Promise<LoadedContract>;
  onReload(contract: LoadedContract): void;
  onFault(message: string): void;
}

const INTERVAL_MS = 200;

function stampOf(path: string): string {
  try {
    const { mtimeMs, size, ino } = statSync(path);
    return `${mtimeMs} ${size} ${ino}`;
  } catch {
    return 'absent';
  }
}

/**
 * Reloads the mock when a file changes, and gives a function that stops. It polls, which also works for editors that
 * save by renaming, for files that are not there yet, and on mounted folders.
 */
export function reloadOnEdit(server: MockServer, { files, folder, load, onReload, onFault }: Watching): () => void {
  const stamps = (paths: string[]): Map<string, string> =>
    new Map([...paths, ...mockFilesIn(folder)].map((path) => [path, stampOf(path)]));
  let watched = files;
  let known = stamps(watched);
  let busy = false;

  async function poll(): Promise<void> {
    const before = stamps(watched);
    if (busy || String([...before]) === String([...known])) return;
    busy = true;
    try {
      const contract = await load();
      watched = contract.files;
      await server.reload(contract);
      onReload(contract);
    } catch (error) {
      if (error instanceof ContractError) watched = [...new Set([...watched, ...error.files])];
      onFault(error instanceof Error ? error.message : String(error));
    }
    // A file keeps the stamp that it had before it was read, so that an edit during the reload is noticed.
    known = new Map([...stamps(watched)].map(([path, stamp]) => [path, before.get(path) ?? stamp]));
    busy = false;
  }

  const timer = setInterval(poll, INTERVAL_MS).unref();
  return () => clearInterval(timer);
}
