import type { SchemaObject } from '../../contract/model.js';

export interface Bounds {
  lowest: number;
  highest: number;
}

/** Every value that these parts give for a keyword. */
export function valuesOf<Key extends keyof SchemaObject>(
  parts: SchemaObject[],
  keyword: Key,
): Exclude<SchemaObject[Key], undefined>[] {
  return parts
    .map((part) => part[keyword])
    .filter((value): value is Exclude<SchemaObject[Key], undefined> => value !== undefined);
}

/** The tightest size that these parts allow. */
export function sizeBounds(parts: SchemaObject[], of: 'Length' | 'Items' | 'Properties'): Bounds {
  return { lowest: Math.max(0, ...valuesOf(parts, `min${of}`)), highest: Math.min(...valuesOf(parts, `max${of}`)) };
}

export function clamp(value: number, { lowest, highest }: Bounds): number {
  return Math.max(lowest, Math.min(highest, value));
}
