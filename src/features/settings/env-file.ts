/**
 * Reads `.env` files. Node's `parseEnv` and dotenv both skip a line that they cannot read and cut `abc#def` at the
 * `#`, so a mistyped line or a generated password would silently become another setting.
 */
import { readFileSync } from 'node:fs';

export interface EnvFile {
  variables: Map<string, { text: string; line: number }>;
  /** Whole sentences, which never quote the file. */
  faults: string[];
}

const ASSIGNMENT = /^\s*(?:export\s+)?([A-Za-z_][\w.-]*)\s*=(.*)$/s;
const QUOTED = /^(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|`([^`]*)`)(.*)$/s;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r' };

/** A missing file is an empty one, unless it is `required`. */
export function readEnvFile(path: string, required: boolean): EnvFile {
  const refused = (reason: string): EnvFile => ({ variables: new Map(), faults: [`${path} ${reason}`] });
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // A folder named .env is usually a Python environment.
    if (!required && (code === 'ENOENT' || code === 'EISDIR')) return { variables: new Map(), faults: [] };
    return refused(code === 'ENOENT' ? 'does not exist.' : `cannot be read (${code}).`);
  }
  const text = decode(bytes);
  return text === undefined ? refused('is neither UTF-8 nor UTF-16. Save it as UTF-8.') : parse(text, path);
}

function decode(bytes: Buffer): string | undefined {
  const [first, second] = bytes;
  const little = (first === 0xff && second === 0xfe) || second === 0;
  const big = (first === 0xfe && second === 0xff) || first === 0;
  try {
    const text = new TextDecoder(little ? 'utf-16le' : big ? 'utf-16be' : 'utf-8', { fatal: true }).decode(bytes);
    return text.includes('\0') ? undefined : text;
  } catch {
    return undefined;
  }
}

function parse(source: string, path: string): EnvFile {
  const file: EnvFile = { variables: new Map(), faults: [] };
  const lines = source.split(/\r\n|\r|\n/);
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    const content = lines[index] ?? '';
    if (isBlank(content)) continue;
    const [, name, rest = ''] = ASSIGNMENT.exec(content) ?? [];
    if (name === undefined) {
      file.faults.push(`${path}:${line} is not NAME=value. Mend it, or start it with # to make it a comment.`);
      continue;
    }
    if (/^\s*[“”‘’]/.test(rest)) {
      file.faults.push(`${path}:${line} opens its value with a curly quote. Use straight quotes.`);
      continue;
    }
    if (!/^\s*["'`]/.test(rest)) {
      file.variables.set(name, { text: rest.replace(/\s#.*/s, '').trim(), line });
      continue;
    }
    let quoted = rest.trimStart();
    while (!QUOTED.test(quoted) && index + 1 < lines.length) quoted += `\n${lines[++index]}`;
    const [, double, single, backtick, after] = QUOTED.exec(quoted) ?? [];
    if (after === undefined || !isBlank(after)) {
      file.faults.push(`${path}:${line} opens a quote that does not close at the end of the value.`);
      continue;
    }
    const text = double?.replace(/\\([nr"\\])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
    file.variables.set(name, { text: text ?? single ?? backtick ?? '', line });
  }
  return file;
}

function isBlank(text: string): boolean {
  return /^\s*(#|$)/.test(text);
}
