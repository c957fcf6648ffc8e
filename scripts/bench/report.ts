/** The results as Markdown: medians over the rounds, with their spread. */
import type { Load } from './loads.js';
import type { Server } from './servers.js';
import type { Measure } from './wrk.js';

interface Sample extends Measure {
  load: Load;
  round: number;
  /** What was resident afterwards. */
  megabytes: number;
}

interface Result {
  startsMs: number[];
  samples: Sample[];
}

export type Results = Map<Server, Result>;

export function median(values: number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  return ((sorted[(sorted.length - 1) >> 1] ?? Number.NaN) + (sorted[sorted.length >> 1] ?? Number.NaN)) / 2;
}

export const valuesOf = ({ samples }: Result, load: Load, key: keyof Measure): number[] =>
  samples.filter((sample) => sample.load === load).map((sample) => sample[key]);

export const rounded = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

function withSpread(values: number[]): string {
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
  ['handle-request', 'fastify', 'Through handleRequest to Fastify'],
  ['keelson', 'openapi-backend', 'Keelson to stock openapi-backend'],
] as const;

/** The median of the ratios within each round, which a slow spell of the machine changes least. */
function pairedRatio(own: Result, other: Result, load: Load): number {
  const rateIn = ({ samples }: Result, round: number): number =>
    samples.find((sample) => sample.load === load && sample.round === round)?.rate ?? Number.NaN;
  const rounds = [...new Set(own.samples.map(({ round }) => round))];
  return median(rounds.map((round) => rateIn(own, round) / rateIn(other, round)).filter(Number.isFinite));
}

function ratios(results: Results, loads: Load[]): string[][] {
  const resultOf = (name: string): Result | undefined => [...results].find(([server]) => server.name === name)?.[1];
  return COMPARISONS.flatMap(([name, otherName, title]) => {
    const [own, other] = [resultOf(name), resultOf(otherName)];
    if (!own || !other) return [];
    const each = loads.map((load) => pairedRatio(own, other, load));
    const known = each.filter(Number.isFinite);
    const mean = Math.exp(known.reduce((sum, ratio) => sum + Math.log(ratio), 0) / known.length);
    return [[title, ...[...each, mean].map((ratio) => (Number.isFinite(ratio) ? ratio.toFixed(2) : '–'))]];
  });
}

export function report(results: Results, loads: Load[]): string {
  const titles = loads.map(({ title }) => title);
  const rows = (cells: (result: Result) => string[]): string[][] =>
    [...results].map(([{ title }, result]) => [title, ...cells(result)]);
  const byLoad = (key: keyof Measure, show: (values: number[]) => string): string[][] =>
    rows((result) =>
      loads.map((load) => valuesOf(result, load, key)).map((values) => (values.length > 0 ? show(values) : '–')),
    );
  return [
    table(['Requests a second', ...titles], byLoad('rate', withSpread)),
    table(['Ratio of rates', ...titles, 'Geometric mean'], ratios(results, loads)),
    table(
      ['p99 in ms', ...titles],
      byLoad('p99Ms', (values) => rounded(median(values))),
    ),
    table(
      ['Process', 'Start to first answer, ms', 'Most memory under load, MB'],
      rows(({ startsMs, samples }) => [
        withSpread(startsMs),
        rounded(Math.max(...samples.map(({ megabytes }) => megabytes))),
      ]),
    ),
  ].join('\n\n');
}
