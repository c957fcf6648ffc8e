export type Severity = 'error' | 'warning';

/** Only what makes serving unsafe or ambiguous is an error. docs/diagnostics.md explains each code. */
export const severities = {
  'unreadable-file': 'error',
  'bad-encoding': 'error',
  'bad-syntax': 'error',
  'duplicate-key': 'error',
  'too-large': 'error',
  'not-openapi': 'error',
  'unsupported-version': 'error',
  'unknown-ref': 'error',
  'remote-ref': 'error',
  'ref-loop': 'error',
  'bad-structure': 'error',
  'unknown-type': 'error',
  'bad-path': 'error',
  'missing-path-parameter': 'error',
  'clashing-paths': 'error',
  'repeated-operation-id': 'error',
  'bad-parameter': 'error',
  'unknown-scheme': 'error',
  'bad-security': 'error',
  'bad-extension': 'error',

  'repeated-json-key': 'warning',
  'ignored-ref': 'warning',
  'loose-ref': 'warning',
  'ignored-value': 'warning',
  'repaired-value': 'warning',
  'unsupported-pattern': 'warning',
  'unusable-discriminator': 'warning',
  'unused-path-parameter': 'warning',
  'repeated-parameter': 'warning',
  'unreachable-operation': 'warning',
  'no-responses': 'warning',
  'undeclared-scheme': 'warning',
  'unknown-scope': 'warning',
  'unknown-link': 'warning',

  'unknown-key': 'warning',
  'invalid-openapi': 'warning',
  'bad-example': 'warning',
  'bad-default': 'warning',
  'closed-all-of': 'warning',
  'undeclared-status': 'warning',
} as const satisfies Record<string, Severity>;

export type Code = keyof typeof severities;
