import { readFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Code } from '../codes.js';
import type { Findings } from '../findings.js';
import { didYouMean } from '../suggest.js';
import { decode } from './decode.js';
import { parseJson } from './parse-json.js';
import type { Place } from './place.js';
import { type Parsed, SourceFile } from './source-file.js';

export type ReadFile = (absolutePath: string) => Promise<Uint8Array>;

/** Why something was not found. It has no message if the cause has been reported already. */
export interface Failure {
  code: Code;
  message?: string;
}

const fetchTimeoutMs = 30_000;

function nameOf(url: URL): string {
  if (url.protocol !== 'file:') return url.origin + url.pathname;
  const path = fileURLToPath(url);
  const near = relative(process.cwd(), path);
  return near.startsWith('..') || isAbsolute(near) ? path : near || '.';
}

/** Files are read in turn, and waiting on the thread pool for each of thousands takes longer than parsing them. */
async function readFromDisk(path: string): Promise<Uint8Array> {
  return readFileSync(path);
}

async function download(url: URL): Promise<Uint8Array> {
  const response = await fetch(url, { signal: AbortSignal.timeout(fetchTimeoutMs) });
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

async function explain(error: unknown, url: URL): Promise<string> {
  const name = nameOf(url);
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  if (code === 'EISDIR') return `${name} is a folder. Name a file in it.`;
  if (code === 'ENOENT') {
    const path = fileURLToPath(url);
    const neighbours = await readdir(dirname(path)).catch(() => []);
    return `There is no file ${name}. ${didYouMean(basename(path), neighbours, 'Check the path.')}`;
  }
  const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
  return `Could not read ${name}: ${cause instanceof Error ? cause.message : String(cause)}.`;
}

async function parse(text: string): Promise<Parsed> {
  const json = parseJson(text);
  if (json) return json;
  const { parseYaml } = await import('./parse-yaml.js');
  try {
    return parseYaml(text);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return {
      faults: [{ code: 'too-large', offset: 0, message: 'This file is nested too deeply. Split it with $ref.' }],
    };
  }
}

/** Reads and parses each file once. */
export class Files {
  /** Every local file that was asked for, found or not. */
  readonly paths: string[] = [];
  readonly #opened = new Map<string, Place | Failure>();
  readonly #findings: Findings;
  readonly #readFile: ReadFile;

  constructor(findings: Findings, read: ReadFile = readFromDisk) {
    this.#findings = findings;
    this.#readFile = read;
  }

  /** The top of the file. With `asText`, its value is its text, as for a description kept in Markdown. */
  async open(url: URL, asText = false): Promise<Place | Failure> {
    const opened = this.#opened.get(url.href) ?? (await this.#load(url, asText));
    this.#opened.set(url.href, opened);
    return opened;
  }

  async #load(url: URL, asText: boolean): Promise<Place | Failure> {
    const path = url.protocol === 'file:' ? fileURLToPath(url) : undefined;
    let bytes: Uint8Array;
    try {
      if (path !== undefined) this.paths.push(path);
      bytes = await (path === undefined ? download(url) : this.#readFile(path));
    } catch (error) {
      return { code: 'unreadable-file', message: await explain(error, url) };
    }

    const { text, fault } = decode(bytes);
    let parsed: Parsed = { value: text, outline: { keyOffset: 0, offset: 0 }, faults: [] };
    if (fault) parsed = { faults: [fault] };
    else if (!asText) parsed = await parse(text);

    const file = new SourceFile(url.href, nameOf(url), text, parsed.outline);
    for (const { code, offset, message } of parsed.faults) this.#findings.reportText(code, file, offset, message);
    return parsed.outline ? { file, value: parsed.value } : { code: 'bad-syntax' };
  }
}
