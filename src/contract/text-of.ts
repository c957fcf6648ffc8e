/** Any value of a document as text. `String` alone would throw on an object that has a key named `toString`. */
export function textOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : 'an object';
}
