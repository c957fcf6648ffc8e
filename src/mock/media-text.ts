/** Writes a sample in a media type for which Keelson has no codec. */
import { isFields } from '../schema/sample/sites.js';

export function jsonText(value: unknown): string {
  return JSON.stringify(value, (_, field) => (typeof field === 'bigint' ? Number(field) : field));
}

const plainText = (value: unknown): string => (typeof value === 'string' ? value : jsonText(value ?? null));

function xmlText(name: string, value: unknown): string {
  const tag = name.replace(/[^\w.-]/g, '_').replace(/^(?![A-Za-z_])/, '_');
  if (Array.isArray(value)) return value.map((item) => xmlText(name, item)).join('');
  const content = isFields(value)
    ? Object.entries(value).map(([key, field]) => xmlText(key, field))
    : [plainText(value ?? '').replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`)];
  return `<${tag}>${content.join('')}</${tag}>`;
}

function csvText(rows: Record<string, unknown>[]): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const line = (cells: unknown[]): string =>
    `${cells.map((cell) => `"${plainText(cell ?? '').replaceAll('"', '""')}"`).join(',')}\r\n`;
  return [columns, ...rows.map((row) => columns.map((column) => row[column]))].map(line).join('');
}

/** A string is taken to be written already. JSON stands in for an unknown type, and is valid YAML too. */
export function mediaText(type: string, value: unknown): string {
  if (typeof value === 'string') return value;
  if (/[/+]xml$/.test(type)) return xmlText('root', Array.isArray(value) ? { item: value } : value);
  if (type === 'text/csv' && Array.isArray(value) && value.every(isFields)) return csvText(value);
  if (type === 'application/x-www-form-urlencoded' && isFields(value)) {
    return String(
      new URLSearchParams(Object.entries(value).map(([name, field]): [string, string] => [name, plainText(field)])),
    );
  }
  return jsonText(value);
}
