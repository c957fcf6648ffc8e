import { openAsBlob } from 'node:fs';
import { appendFile, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Incoming } from './receive.js';

/** What all the uploads of one request may keep in memory, and so also the size of a write to disk. */
const MEMORY_BYTES = 1024 * 1024;

export interface Upload {
  /** Returns a promise while the disk is busy. */
  write(chunk: Buffer): Promise<void> | undefined;
  finish(name: string, type: string): Promise<File>;
}

/** Keeps one request's uploads: in memory while they are small, then in a private folder that goes with the request. */
export class Spool {
  private readonly incoming: Incoming;
  private folder: Promise<string> | undefined;
  private writing: Promise<unknown> = Promise.resolve();
  private held = 0;
  private count = 0;
  private isRemoved = false;

  constructor(incoming: Incoming) {
    this.incoming = incoming;
  }

  open(): Upload {
    const name = String(this.count++);
    let chunks: Buffer[] = [];
    let path: string | undefined;
    const flush = async (): Promise<void> => {
      const bytes = Buffer.concat(chunks);
      chunks = [];
      this.held -= bytes.length;
      path = await this.append(name, bytes);
    };
    return {
      write: (chunk) => {
        chunks.push(chunk);
        this.held += chunk.length;
        return this.held > MEMORY_BYTES ? flush() : undefined;
      },
      finish: async (fileName, type) => {
        if (path === undefined) return new File(chunks, fileName, { type });
        await flush();
        return new File([await openAsBlob(path)], fileName, { type });
      },
    };
  }

  /** Writes take turns, so that removal can wait for the last, and none holds a descriptor while a client is slow. */
  private append(name: string, bytes: Buffer): Promise<string> {
    if (this.isRemoved) return Promise.reject(new Error('The request is over.'));
    if (!this.folder) {
      this.folder = mkdtemp(join(tmpdir(), 'keelson-upload-'));
      this.incoming.defer(() => this.remove());
    }
    const written = Promise.all([this.folder, this.writing]).then(async ([folder]) => {
      await appendFile(join(folder, name), bytes);
      return join(folder, name);
    });
    this.writing = written.catch(() => {});
    return written;
  }

  private async remove(): Promise<void> {
    this.isRemoved = true;
    await this.writing;
    if (this.folder) await rm(await this.folder, { recursive: true, force: true });
  }
}
