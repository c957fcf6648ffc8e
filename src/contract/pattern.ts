/**
 * JSON Schema wants Unicode mode, but that refuses escapes such as `\-` and `\_` that other dialects allow.
 * Throws a `SyntaxError` if neither mode accepts the pattern.
 */
export function compilePattern(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    return new RegExp(pattern);
  }
}
