/** How many values a bundle may hold. The largest public documents have about a million. */
export const valueLimit = 5_000_000;
export const depthLimit = 256;

/** The number of values in an object once what it shares is written out: infinite if it holds itself. */
export function expandedSize(value: unknown, known = new Map<object, number>(), depth = 0): number {
  if (typeof value !== 'object' || value === null) return 1;
  if (depth > depthLimit) return Number.POSITIVE_INFINITY;
  let size = known.get(value);
  if (size === undefined) {
    known.set(value, Number.POSITIVE_INFINITY);
    size = 1;
    for (const child of Object.values(value)) size += expandedSize(child, known, depth + 1);
    known.set(value, size);
  }
  return size;
}
