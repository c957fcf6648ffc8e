import type { ContractReport, OperationReport } from './options.js';

/** What a server or a document says must not move the cursor or start a line of its own. */
const inert = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function resultOf({ failures, skipped, reached, statuses }: OperationReport): string {
  if (failures.length > 0) return 'FAILED';
  if (skipped !== undefined) return `skipped: ${skipped}`;
  if (reached) return 'ok';
  return `never succeeded: ${statuses[401] || statuses[403] ? 'give it credentials' : 'give it fixtures'}`;
}

function table(operations: OperationReport[]): string[] {
  const rows = operations.map((operation) => [
    inert(`${operation.method} ${operation.path}`),
    Object.entries(operation.statuses)
      .map(([status, count]) => `${status}×${count}`)
      .join(' ') || '-',
    operation.unreached.join(' ') || '-',
    inert(resultOf(operation)),
  ]);
  const all = [['Operation', 'Statuses seen', 'Not seen', 'Result'], ...rows];
  const width = (column: number): number => Math.max(...all.map((row) => row[column]?.length ?? 0));
  const widths = [0, 1, 2].map(width);
  return all.map((row) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  '));
}

export function reportText({ operations, requests, seed }: Omit<ContractReport, 'text'>): string {
  const failures = operations.flatMap(({ method, path, failures }) =>
    failures.map(({ check, message, curl }) =>
      [inert(`${method} ${path}: ${check}`), ...[inert(message), ...curl].map((line) => `  ${line}`), ''].join('\n'),
    ),
  );
  const reached = operations.filter((operation) => operation.reached).length;
  const summary =
    `${failures.length === 0 ? 'No failures' : counted(failures.length, 'failure')} in ${counted(requests, 'request')}. ` +
    `${reached} of ${counted(operations.length, 'operation')} succeeded at least once. Seed: ${seed}.`;
  return [...table(operations), '', ...failures, summary].join('\n');
}
