import type { Code, Severity } from './codes.js';

/** A place in a file. Lines and columns count from 1. */
export interface Position {
  /** Relative to the working directory if it is inside it. */
  file: string;
  line: number;
  column: number;
}

/** One fault in a document. */
export interface Diagnostic {
  code: Code;
  severity: Severity;
  /** What is wrong, and what to change. */
  message: string;
  /** Absent where the document was given as an object, or could not be read. */
  position?: Position;
  /** The JSON Pointer of the value, within its file. */
  pointer: string;
  /** The source line, cut down if it is long, and the index in it where the fault starts. */
  excerpt?: { text: string; index: number };
}

/** Text from a document must not move a terminal's cursor, or start a line of its own in a log. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, ' ');
}

/** Where, what, and what to do. `paint` may colour the severity. */
export function formatDiagnostic(
  { code, severity, message, position, pointer, excerpt }: Diagnostic,
  paint: (severity: Severity) => string = String,
): string {
  const where = position ? `${position.file}:${position.line}:${position.column} ` : pointer && `#${pointer} `;
  const lines = excerpt ? [excerpt.text, `${' '.repeat(excerpt.index)}^`, message] : [message];
  return [`${printable(where)}${paint(severity)} ${code}`, ...lines.map((line) => `  ${printable(line)}`)].join('\n');
}

/**
 * A document that cannot be served. The message holds every error, each with its place.
 *
 * @example
 * try {
 *   await createApp({ spec: 'openapi.yaml', handlers });
 * } catch (error) {
 *   if (error instanceof ContractError) console.error(error.diagnostics.map(({ code }) => code));
 * }
 */
export class ContractError extends Error {
  override readonly name = 'ContractError';
  /** The errors, and the warnings that were found with them. */
  readonly diagnostics: Diagnostic[];
  /** The absolute path of each file that was read or looked for. */
  readonly files: string[];

  constructor(diagnostics: Diagnostic[], files: string[] = []) {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    super(errors.map((error) => formatDiagnostic(error)).join('\n\n'));
    this.diagnostics = diagnostics;
    this.files = files;
  }
}
