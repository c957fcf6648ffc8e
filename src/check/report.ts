import type { Severity } from '../contract/codes.js';
import { type Diagnostic, formatDiagnostic } from '../contract/diagnostic.js';

export interface TextOptions {
  /** Lists every warning, however many share its code. */
  all: boolean;
  paint: (severity: Severity) => string;
}

/** A generated document repeats one habit hundreds of times, which would bury everything else. */
const warningsPerCode = 20;

function countOf(diagnostics: Diagnostic[], wanted: Severity): number {
  return diagnostics.filter(({ severity }) => severity === wanted).length;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Errors come last, where a terminal leaves them in view. */
export function textReport(name: string, diagnostics: Diagnostic[], { all, paint }: TextOptions): string {
  const seen = new Map<string, number>();
  const warnings = diagnostics.filter(({ severity, code }) => {
    if (severity === 'error') return false;
    seen.set(code, (seen.get(code) ?? 0) + 1);
    return all || (seen.get(code) ?? 0) <= warningsPerCode;
  });
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const hidden = [...seen]
    .filter(([, count]) => !all && count > warningsPerCode)
    .map(([code, count]) => `${count - warningsPerCode} more ${code}`);
  const summary =
    diagnostics.length === 0
      ? 'no faults'
      : `${counted(errors.length, 'error')}, ${counted(countOf(diagnostics, 'warning'), 'warning')}`;
  return [
    ...[...warnings, ...errors].map((diagnostic) => formatDiagnostic(diagnostic, paint)),
    ...(hidden.length > 0 ? [`Not shown: ${hidden.join(', ')}. Pass --all to list them.`] : []),
    `${name}: ${summary}`,
  ].join('\n\n');
}

export function jsonReport(diagnostics: Diagnostic[]): string {
  const report = {
    errors: countOf(diagnostics, 'error'),
    warnings: countOf(diagnostics, 'warning'),
    diagnostics: diagnostics.map(({ code, severity, message, position, pointer }) => ({
      code,
      severity,
      message,
      ...position,
      pointer,
    })),
  };
  return JSON.stringify(report, undefined, 2);
}
