import { inspect } from 'node:util';

const BUGS = new Set(['TypeError', 'ReferenceError', 'RangeError', 'SyntaxError']);

/** One plain message for what stopped a start. A slip in the code also gets its place, which its message lacks. */
export function describeFailure(error: unknown, depth = 0): string {
  if (!(error instanceof Error)) return typeof error === 'string' ? error : inspect(error);
  // A refused connection to a host with several addresses has no message of its own.
  const parts = error instanceof AggregateError ? error.errors : [];
  const causes = depth < 3 ? [...parts, ...(error.cause === undefined ? [] : [error.cause])] : [];
  const details = causes
    .map((cause) => describeFailure(cause, depth + 1))
    .filter((text) => !error.message.includes(text));
  const place = BUGS.has(error.name) ? placeOf(error) : [];
  return [error.message || error.name, ...place, ...details].join('\n  ');
}

function placeOf({ stack = '' }: Error): string[] {
  const lines = stack.split('\n').map((line) => line.trim());
  // The stack of a syntax error or a missing export begins with its file and line.
  const places = lines.filter((line, index) => (index === 0 || line.startsWith('at ')) && /[\\/].*:\d+\)?$/.test(line));
  return places.filter((line) => !/node_modules|node:/.test(line)).slice(0, 1);
}
