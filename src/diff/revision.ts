import { execFile, spawn } from 'node:child_process';
import { relative, resolve, sep } from 'node:path';
import { promisify } from 'node:util';

/** A file or revision that cannot be read. The message says why. */
export class SourceError extends Error {
  override name = 'SourceError';
}

/** The files of a git repository as they were at some commit. */
export interface Revision {
  /** The repository's top folder. */
  root: string;
  /** Rejects with the code `ENOENT` for a file that the commit does not hold. */
  readFile(absolutePath: string): Promise<Uint8Array>;
  close(): void;
}

async function git(folder: string, args: string[], failure: string): Promise<string> {
  try {
    return (await promisify(execFile)('git', args, { cwd: folder })).stdout.trim();
  } catch (error) {
    const isMissing = error instanceof Error && 'code' in error && error.code === 'ENOENT';
    throw new SourceError(isMissing ? 'Reading a revision needs git, which is not on the PATH.' : failure);
  }
}

/** Git gets the ref as one argument after the end of its options, and paths on its standard input. */
export async function openRevision(ref: string, folder: string): Promise<Revision> {
  const upwards = await git(folder, ['rev-parse', '--show-cdup'], `${folder} is not in a git repository.`);
  const root = resolve(folder, upwards);
  const tree = await git(
    folder,
    ['rev-parse', '--verify', '--end-of-options', `${ref}^{tree}`],
    `Git knows no revision ${ref}. In a shallow clone, fetch it first.`,
  );
  if (!/^[\da-f]+$/.test(tree)) throw new SourceError(`${ref} does not name one revision.`);

  // One process serves all reads, because a split document may have thousands of files.
  const child = spawn('git', ['cat-file', '--batch', '--follow-symlinks'], {
    cwd: root,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  // If git ends early, the read that waits for its answer says so.
  child.stdin.on('error', () => {});
  const nextObject = objectReader(child.stdout);
  let turn: Promise<unknown> = Promise.resolve();

  const read = async (path: string): Promise<Uint8Array> => {
    const name = relative(root, path).split(sep).join('/');
    if (!name.startsWith('../') && !/[\n\r\0]/.test(name)) {
      child.stdin.write(`${tree}:${name}\n`);
      const blob = await nextObject();
      if (blob) return blob;
    }
    throw Object.assign(new Error(`There is no file ${name} in ${ref}.`), { code: 'ENOENT' });
  };
  return {
    root,
    readFile(path) {
      const result = turn.then(() => read(path));
      turn = result.catch(() => {});
      return result;
    },
    close: () => void child.stdin.end(),
  };
}

/** Reads the answers of `git cat-file --batch` one by one. Anything but a file gives `undefined`. */
function objectReader(output: AsyncIterable<Buffer>): () => Promise<Buffer | undefined> {
  const chunks = output[Symbol.asyncIterator]();
  let pending = Buffer.alloc(0);
  const fill = async (length: number): Promise<void> => {
    const parts: Buffer[] = [pending];
    for (let size = pending.length; size < length; ) {
      const { done, value } = await chunks.next();
      if (done) throw new SourceError('Git ended before it had given all the files.');
      parts.push(value);
      size += value.length;
    }
    if (parts.length > 1) pending = Buffer.concat(parts);
  };
  const take = async (length: number): Promise<Buffer> => {
    await fill(length + 1);
    const taken = pending.subarray(0, length);
    pending = pending.subarray(length + 1);
    return taken;
  };
  return async () => {
    while (!pending.includes('\n')) await fill(pending.length + 1);
    const header = (await take(pending.indexOf('\n'))).toString();
    const [, type, size] = /^(?:[\da-f]+ )?(\w+) (\d+)$/.exec(header) ?? [];
    const content = size === undefined ? undefined : await take(Number(size));
    return type === 'blob' ? content : undefined;
  };
}
