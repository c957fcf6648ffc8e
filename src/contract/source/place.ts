import { formatPointer } from '../pointer.js';
import { isRecord } from '../record.js';
import type { SourceFile } from './source-file.js';

/** A value as it was written, and the way to it from the top of its file. */
export interface Place {
  file: SourceFile;
  value: unknown;
  parent?: Place;
  key?: string;
}

export function childOf(place: Place, key: string): Place | undefined {
  const { file, value } = place;
  if (typeof value !== 'object' || value === null || !Object.prototype.propertyIsEnumerable.call(value, key)) {
    return undefined;
  }
  return { file, value: Reflect.get(value, key), parent: place, key };
}

export function childrenOf(place: Place): [string, Place][] {
  const { file, value } = place;
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).map(([key, child]) => [key, { file, value: child, parent: place, key }]);
}

/** From the top of the file down to the place itself. */
export function lineageOf(place: Place): Place[] {
  const lineage: Place[] = [];
  for (let step: Place | undefined = place; step; step = step.parent) lineage.push(step);
  return lineage.reverse();
}

export function keysOf(place: Place): string[] {
  return lineageOf(place).flatMap(({ key }) => key ?? []);
}

/** Equal for two ways of reaching the same place. */
export function addressOf(place: Place): string {
  return `${place.file.url}#${formatPointer(keysOf(place))}`;
}

/** The text under `key`, if the value is an object that has some. */
export function textAt({ value }: Place, key: string): string | undefined {
  const text = isRecord(value) ? value[key] : undefined;
  return typeof text === 'string' ? text : undefined;
}
