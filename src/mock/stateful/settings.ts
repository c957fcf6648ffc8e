import type { Item } from './items.js';

/** Milliseconds. */
export interface Latency {
  min: number;
  max: number;
}

export interface ForcedError {
  status: number;
  /** The share of requests that get it, from 0 to 1. */
  rate: number;
  body?: unknown;
}

/** What the files in `mocks/` say, merged. */
export interface MockSettings {
  seed: number;
  /** How many items are made up for a collection without seed data. */
  generate: number;
  latency?: Latency;
  /** By operationId. */
  operations: Map<string, { latency?: Latency; error?: ForcedError }>;
  /** Seed data, by the key of its collection. */
  collections: Map<string, Item[]>;
}

export function defaultSettings(): MockSettings {
  return { seed: 1, generate: 3, operations: new Map(), collections: new Map() };
}
