/** The results as Markdown: medians over the rounds, with their spread. */
import type { Load } from './loads.js';
import type { Server } from './servers.js';
import type { Measure } from './wrk.js';

export interface Round {
  startMs: number;
  /** The most that was resident after any load. */
  megabytes: number;
  measures: Map<Load, Measure>;
}

export type Results = Map<Server, Round[]>;

export function median(values: number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  return ((sorted[(sorted.length - 1) >> 1] ?? Number.NaN) + (sorted[sorted.length >> 1] ?? Number.NaN)) / 2;
}

export const valuesOf = (rounds: Round[], load: Load, key: keyof Measure): number[] =>
  rounds.flatMap(({ measures }) => measures.get(load)?.[key] ?? []);

export const rounded = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

function withSpread(values: number[]): string {
  if (values.length === 0) return '–';
  const spread = (Math.max(...values) - Math.min(...values)) / 2 / median(values);
  return `${rounded(median(values))} ±${Math.round(spread * 100)}%`;
}

function table(head: string[], rows: string[][]): string {
  return [head, head.map((_, index) => (index === 0 ? '---' : '---:')), ...rows]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
}

const COMPARISONS = [
  ['keelson', 'fastify', 'Keelson to Fastify'],
  ['keelson-large', 'fastify-large', 'The same, at 1,003 operations'],
  ['keelson-large', 'keelson', 'Keelson at 1,003 to Keelson at 23'],
  ['handle-request', 'fastify', 'Keelson through handleRequest to Fastify'],
  ['keelson', 'openapi-backend', 'Keelson to stock openapi-backend'],
] as const;

function ratios(results: Results, loads: Load[]): string[][] {
  const roundsOf = (name: string): Round[] | undefined => [...results].find(([server]) => server.name === name)?.[1];
  return COMPARISONS.flatMap(([name, otherName, title]) => {
    const [own, other] = [roundsOf(name), roundsOf(otherName)];
    if (!own || !other) return [];
    const each = loads.map((load) => median(valuesOf(own, load, 'rate')) / median(valuesOf(other, load, 'rate')));
    const known = each.filter(Number.isFinite);
    const mean = Math.exp(known.reduce((sum, ratio) => sum + Math.log(ratio), 0) / known.length);
    return [[title, ...[...each, mean].map((ratio) => (Number.isFinite(ratio) ? ratio.toFixed(2) : '–'))]];
  });
}

export function report(results: Results, loads: Load[]): string {
  const titles = loads.map(({ title }) => title);
  const rows = (cells: (rounds: Round[]) => string[]): string[][] =>
    [...results].map(([{ title }, rounds]) => [title, ...cells(rounds)]);
  const p99 = (rounds: Round[], load: Load): string => {
    const values = valuesOf(rounds, load, 'p99Ms');
    return values.length > 0 ? rounded(median(values)) : '–';
  };
  return [
    table(
      ['Requests a second', ...titles],
      rows((rounds) => loads.map((load) => withSpread(valuesOf(rounds, load, 'rate')))),
    ),
    table(['Ratio of medians', ...titles, 'Geometric mean'], ratios(results, loads)),
    table(
      ['p99 in ms', ...titles],
      rows((rounds) => loads.map((load) => p99(rounds, load))),
    ),
    table(
      ['Process', 'Start to first answer, ms', 'Memory under load, MB'],
      rows((rounds) => [
        withSpread(rounds.map(({ startMs }) => startMs)),
        withSpread(rounds.map(({ megabytes }) => megabytes)),
      ]),
    ),
  ].join('\n\n');
}
