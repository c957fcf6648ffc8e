import { constants, copyFile, mkdir, readdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { readIfPresent } from '../output.js';

/** The paths of the files under a folder, relative to it and with forward slashes. */
export async function filesIn(folder: string, enters: (folder: string) => boolean = () => true): Promise<string[]> {
  const paths: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) paths.push(entry.name);
    else if (enters(path)) paths.push(...(await filesIn(path, enters)).map((inner) => `${entry.name}/${inner}`));
  }
  return paths.sort();
}

/** Copies the files that `to` lacks. All are looked at first, so that an obstacle stops it before any is written. */
export async function copyMissing(
  from: string,
  to: string,
  isLeftOut: (path: string) => boolean,
): Promise<{ written: string[]; kept: string[] }> {
  const written: string[] = [];
  const kept: string[] = [];
  for (const path of (await filesIn(from)).filter((it) => !isLeftOut(it))) {
    const present = await readIfPresent(join(to, path));
    if (present === undefined) written.push(path);
    else if (present !== (await readFile(join(from, path), 'utf8'))) kept.push(path);
  }
  for (const path of written) {
    await mkdir(dirname(join(to, path)), { recursive: true });
    await copyFile(join(from, path), join(to, path), constants.COPYFILE_EXCL);
  }
  return { written, kept };
}
