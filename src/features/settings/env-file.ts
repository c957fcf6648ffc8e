/**
 * Reads `.env` files. Node's `parseEnv` and dotenv both skip a line that they cannot read and cut `abc#def` at the
 * `#`, so a mistyped line or a generated password would silently become another setting.
 */
import { readFileSync } from 'node:fs';
import { decode } from '../../contract/source/decode.js';
import { SettingsError } from './settings-error.js';

export interface EnvFile {
  variables: Map<string, { text: string; line: number }>;
  /** Whole sentences, which never quote the file. */
  faults: string[];
}

const ASSIGNMENT = /^\s*(?:export\s+)?([A-Za-z_][\w.-]*)\s*=(.*)$/s;
const QUOTED = /^(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|`([^`]*)`)(.*)$/s;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r' };

/** A missing file is an empty one, unless it is `required`. One that cannot be read at all throws. */
export function readEnvFile(path: string, required: boolean): EnvFile {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // A folder named .env is usually a Python environment.
    if (!required && (code === 'ENOENT' || code === 'EISDIR')) return { variables: new Map(), faults: [] };
    throw new SettingsError([code === 'ENOENT' ? `${path} does not exist.` : `${path} cannot be read (${code}).`]);
  }
  const { text, fault } = decode(bytes);
  if (!fault) return parse(text, path);
  const line = text.slice(0, fault.offset).split('\n').length;
  throw new SettingsError([`${path}:${line} is neither UTF-8 nor UTF-16. Save the file as UTF-8.`]);
}

function parse(source: string, path: string): EnvFile {
  const file: EnvFile = { variables: new Map(), faults: [] };
  const lines = source.split('\n');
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
