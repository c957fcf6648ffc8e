import type { Change, Use } from './change.js';

type Paint = Record<'red' | 'green' | 'dim', (text: string) => string>;

const USES_SHOWN = 5;

function summaryOf(changes: Change[]): string {
  if (changes.length === 0) return 'No changes.';
  const breaking = changes.filter((change) => change.breaking).length;
  const count = (number: number, kind: string): string => `${number || 'no'} ${kind} change${number === 1 ? '' : 's'}`;
  return `Found ${count(breaking, 'breaking')} and ${count(changes.length - breaking, 'safe')}.`;
}

function placeOf({ place }: Change): string {
  return place ? `${place.file}:${place.line}:${place.column}` : '';
}

function usesOf({ uses }: Change): string[] {
  const shown = uses.slice(0, USES_SHOWN).map(({ operation, at }: Use) => (at ? `${operation}: ${at}` : operation));
  return uses.length > USES_SHOWN ? [...shown, `and ${uses.length - USES_SHOWN} more`] : shown;
}

/** A name from a document must not start a line, or give orders to a terminal. */
function visible(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function textReport(changes: Change[], { red, green, dim }: Paint): string {
  const entries = changes.map((change) => {
    const verdict = change.breaking ? red('breaking') : green('safe');
    return [
      [visible(placeOf(change)), verdict, change.code].filter(Boolean).join(' '),
      `  ${visible([change.message, change.reason].filter(Boolean).join(' '))}`,
      ...usesOf(change).map((use) => `    ${dim(visible(use))}`),
    ].join('\n');
  });
  return [...entries, summaryOf(changes)].join('\n\n');
}

export function jsonReport(changes: Change[]): string {
  const breaking = changes.filter((change) => change.breaking).length;
  return JSON.stringify({ breaking, safe: changes.length - breaking, changes }, undefined, 2);
}

/** Text for a table's cell, in which nothing becomes markup, a link or a mention. */
function cell(text: string): string {
  return visible(text)
    .replace(/[\\`*_[\]|~$]/g, '\\$&')
    .replace(/&/g, '&amp;')
    .replace(/</g, '&lt;')
    .replace(/@|:(?=\/\/)|(?<=www)\./g, '$&&#8203;');
}

export function markdownReport(changes: Change[]): string {
  const table = (title: string, breaking: boolean): string[] => {
    const rows = changes
      .filter((change) => change.breaking === breaking)
      .map((change) => {
        const what = cell([change.message, change.reason].filter(Boolean).join(' '));
        return `| ${what} | ${usesOf(change).map(cell).join('<br>')} | ${cell(placeOf(change))} |`;
      });
    const head = ['| Change | Where it shows | Place |', '| --- | --- | --- |'];
    return rows.length > 0 ? [`### ${title}`, [...head, ...rows].join('\n')] : [];
  };
  return [summaryOf(changes), ...table('Breaking changes', true), ...table('Safe changes', false)].join('\n\n');
}
