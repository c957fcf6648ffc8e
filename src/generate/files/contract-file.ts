import type { OpenContract } from '../../contract/contract.js';
import { isRecord } from '../../contract/record.js';
import { escapeInvisible, templateText } from '../source-text.js';

/** Under these keys of the model, all is the user's data. */
const DATA_KEYS = new Set([
  'const',
  'default',
  'enum',
  'examples',
  'links',
  'dependentRequired',
  'mapping',
  'security',
]);

/** Under these, the keys are the user's names. */
const NAMED_KEYS = new Set([
  'schemas',
  'securitySchemes',
  'responses',
  'encoding',
  'properties',
  'patternProperties',
  'dependentSchemas',
]);

/** Serving needs no prose, and the model is parsed at every start. */
function withoutProse(node: unknown, isNamed = false): unknown {
  if (Array.isArray(node)) return node.map((item) => withoutProse(item));
  if (!isRecord(node)) return node;
  const entries = Object.entries(node).flatMap(([key, value]) => {
    if (isNamed) return [[key, withoutProse(value)]];
    if (key === 'description' || key === 'summary') return [];
    return [[key, DATA_KEYS.has(key) ? value : withoutProse(value, NAMED_KEYS.has(key))]];
  });
  return Object.fromEntries(entries);
}

/** JSON with a line for each value at some depth, so that a change to one operation is a change to one line. */
function jsonLines(value: unknown, depth: number): string {
  const isList = Array.isArray(value);
  const entries = depth > 0 && (isList || isRecord(value)) ? Object.entries(value) : [];
  const lines = entries
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => (isList ? '' : `${jsonLines(key, 0)}:`) + jsonLines(item, depth - 1));
  if (lines.length === 0) return escapeInvisible(JSON.stringify(value));
  return isList ? `[\n${lines.join(',\n')}\n]` : `{\n${lines.join(',\n')}\n}`;
}

export function contractFile(contract: OpenContract): string {
  return `/** What the app runs on, as JSON: a string is much quicker to load than an object literal. */
export const model: string = \`${templateText(jsonLines(withoutProse(contract.model), 2))}\`;

/** The bundled document that the app publishes, as JSON. */
export const document: string = \`${templateText(jsonLines(contract.document(), 3))}\`;
`;
}
