/** The shape of a file in `mocks/`. It is stored in users' projects, so later releases must go on reading version 1. */
import type { Schema, SchemaObject } from '../../contract/model.js';
import type { Item } from './items.js';
import type { Latency } from './settings.js';

export const FILE_VERSION = 1;

export interface MockFile {
  version: number;
  seed?: number;
  generate?: number;
  latency?: number | Latency;
  operations?: Record<
    string,
    { latency?: number | Latency; error?: { status: number; rate?: number; body?: unknown } }
  >;
  collections?: Record<string, Item[]>;
}

const closed = (properties: Record<string, Schema>, required: string[] = []): SchemaObject => ({
  type: ['object'],
  properties,
  required,
  additionalProperties: false,
});
const each = (schema: Schema): Schema => ({ type: ['object'], additionalProperties: schema });

const MILLISECONDS: SchemaObject = { type: ['integer'], minimum: 0, maximum: 600_000 };
const LATENCY: Schema = { anyOf: [MILLISECONDS, closed({ min: MILLISECONDS, max: MILLISECONDS }, ['min', 'max'])] };

export const FILE_SCHEMA: SchemaObject = closed({
  version: true,
  seed: { type: ['integer'] },
  generate: { type: ['integer'], minimum: 0, maximum: 10_000 },
  latency: LATENCY,
  operations: each(
    closed({
      latency: LATENCY,
      error: closed(
        {
          status: { type: ['integer'], minimum: 300, maximum: 599 },
          rate: { type: ['number'], minimum: 0, maximum: 1 },
          body: true,
        },
        ['status'],
      ),
    }),
  ),
  collections: each({ type: ['array'], items: { type: ['object'] } }),
});
