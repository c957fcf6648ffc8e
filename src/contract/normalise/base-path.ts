import type { Reader } from '../reader.js';
import { getOwn, isRecord } from '../record.js';

/** The path of the first server, with its variables at their defaults. */
export function readBasePath(reader: Reader): string {
  const [server] = [reader.document.servers].flat();
  if (!isRecord(server)) return typeof server === 'string' ? pathOf(server) : '';
  const variables = isRecord(server.variables) ? server.variables : {};
  const url = (reader.text(server, 'url') ?? '').replace(/\{([^{}]+)\}/g, (written, name: string) => {
    const variable = getOwn(variables, name);
    const value = isRecord(variable) ? (variable.default ?? [variable.enum].flat()[0]) : undefined;
    return typeof value === 'string' || typeof value === 'number' ? String(value) : written;
  });
  const path = pathOf(url);
  const [unknown] = path.match(/\{[^/]*\}/) ?? [];
  if (unknown === undefined) return path;
  const known = pathOf(path.slice(0, path.lastIndexOf('/', path.indexOf(unknown))));
  const message = `${unknown} has no default, so the base path is "${known}". Give it one under variables.`;
  reader.findings.report('ignored-value', server, 'url', message);
  return known;
}

/** Authors leave out the scheme, or start with a variable that stands for the whole origin. */
const origin =
  /^(?:[^/]*\/\/[^/]*|\{[^/]*|localhost\b[^/]*|[^/]+:\d+(?=\/|$)|[\w{}-]+(?:\.[\w{}-]+)*\.[a-z]{2,}(?=\/|$))/i;

function pathOf(url: string): string {
  const segments = url
    .trim()
    .replace(origin, '')
    .replace(/[?#].*/s, '')
    .split('/');
  return segments.map((segment) => (/^\.{0,2}$/.test(segment) ? '' : `/${segment}`)).join('');
}
