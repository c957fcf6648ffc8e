import { spawnSync } from 'node:child_process';

export const succeeds = (command: string, ...words: string[]): boolean => spawnSync(command, words).status === 0;

/** Whether the server and the load can each have a core to itself. */
export const canPin = succeeds('taskset', '-c', '0', 'true') && succeeds('taskset', '-c', '1', 'true');

export function onCore(core: 0 | 1, command: string, words: string[]): [command: string, words: string[]] {
  return canPin ? ['taskset', ['-c', String(core), command, ...words]] : [command, words];
}
