import type { Position } from '../contract/diagnostic.js';
import type { Direction } from '../schema/structure.js';

export const CHANGE_CODES = [
  'base-path-changed',
  'bigint-changed',
  'operation-added',
  'operation-removed',
  'operation-moved',
  'operation-id-changed',
  'deprecated',
  'security-changed',
  'limit-changed',
  'websocket-changed',
  'parameter-added',
  'parameter-removed',
  'body-added',
  'body-removed',
  'status-added',
  'status-removed',
  'media-type-added',
  'media-type-removed',
  'encoding-changed',
  'required-changed',
  'default-changed',
  'property-added',
  'property-removed',
  'extra-members-changed',
  'type-changed',
  'nullability-changed',
  'enum-changed',
  'bound-changed',
  'format-changed',
  'pattern-changed',
  'alternative-changed',
  'alternatives-overlap',
  'condition-changed',
] as const;

export type ChangeCode = (typeof CHANGE_CODES)[number];

export type Age = 'old' | 'new';

/** A node of one of the two models, from which a place in its document can be found. */
export interface Origin {
  age: Age;
  node: object;
  key?: string;
}

/** What differs, before it is known whom that hurts. */
export interface Difference {
  code: ChangeCode;
  message: string;
  origin?: Origin | undefined;
}

/** Where in the API a change shows. */
export interface Use {
  /** Such as `GET /products` or `webhook POST orderShipped`. */
  operation: string;
  /** Such as `200 response, application/json, items[].price`. Empty for the operation as a whole. */
  at: string;
}

/** One edit to the document. An edit to a shared schema is one change with many uses. */
export interface Change {
  breaking: boolean;
  code: ChangeCode;
  message: string;
  /** Why it breaks. */
  reason?: string;
  /** In the new document, or in the old one for what is gone. */
  place?: Position & { document: Age };
  uses: Use[];
}

const UNPROVEN = 'The two cannot be shown to be compatible.';

const REASONS: Partial<Record<ChangeCode, string>> = {
  'base-path-changed': 'Clients still call the old URLs.',
  'bigint-changed': 'Every int64 has another range, and another type in generated code.',
  'operation-removed': 'Clients may rely on it.',
  'operation-moved': 'Clients still use the old method and path.',
  'operation-id-changed': 'Generated clients name their methods after it.',
  'websocket-changed': 'Clients still speak the other protocol.',
  'status-added': 'Clients do not expect this outcome.',
  'status-removed': 'Clients may rely on this outcome.',
  'encoding-changed': 'The same value is written in another way.',
  'default-changed': 'A request that leaves it out now means something else.',
  'alternatives-overlap': 'A value that matches two alternatives of a oneOf is invalid.',
  'pattern-changed': UNPROVEN,
  'condition-changed': UNPROVEN,
};

export function reasonFor(code: ChangeCode, direction: Direction): string {
  const [request, reply] = code.endsWith('-removed')
    ? ['What clients send there is now ignored or refused.', 'Clients that read it no longer get it.']
    : ['What clients send today may be refused.', 'Clients may get what they do not expect.'];
  return REASONS[code] ?? (direction === 'request' ? request : reply);
}

/** Words for a setting that was added, removed, or went from one value to another. */
export function transition(name: string, was: string | undefined, is: string | undefined): string {
  if (was === undefined) return `${name} ${is} was added.`;
  return is === undefined ? `${name} ${was} was removed.` : `${name} went from ${was} to ${is}.`;
}

/** Values as JSON, of which a long list shows only the first. */
export function listValues(values: unknown[]): string {
  const shown = values.slice(0, 10).map((value) => JSON.stringify(value));
  return shown.join(', ') + (values.length > shown.length ? ` and ${values.length - shown.length} more` : '');
}
