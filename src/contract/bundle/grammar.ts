/** What stands where in a document. It is how a `$ref` that is a reference is told from one that is data. */
import { getOwn } from '../record.js';

export const methods = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];

type ObjectKind =
  | 'document'
  | 'components'
  | 'paths'
  | 'pathItem'
  | 'operation'
  | 'parameter'
  | 'header'
  | 'requestBody'
  | 'responses'
  | 'response'
  | 'mediaType'
  | 'encoding'
  | 'callback'
  | 'example'
  | 'link'
  | 'securityScheme'
  | 'websocket'
  | 'schema'
  | 'discriminator';

/**
 * - `data`: an example or a constant, in which nothing is a reference.
 * - `values`: a list of such, though the list itself may be a reference.
 * - `plain`: text, tags, servers and the like, where references are not allowed but are often written.
 * - `extension`: the same, where Keelson has no use for the value.
 * - `{ each }`: a map or a list.
 */
export type Kind = ObjectKind | 'data' | 'values' | 'plain' | 'extension' | { each: Kind };

const schemas: Kind = { each: 'schema' };
const content: Kind = { each: 'mediaType' };
const headers: Kind = { each: 'header' };
const parameters: Kind = { each: 'parameter' };
const examples: Kind = { each: 'example' };
const pathItems: Kind = { each: 'pathItem' };

function all(keys: string[], kind: Kind): Record<string, Kind> {
  return Object.fromEntries(keys.map((key) => [key, kind]));
}

/** The kind of each section of `components`. */
export const sections: Record<string, ObjectKind> = {
  schemas: 'schema',
  parameters: 'parameter',
  headers: 'header',
  requestBodies: 'requestBody',
  responses: 'response',
  examples: 'example',
  links: 'link',
  callbacks: 'callback',
  securitySchemes: 'securityScheme',
  pathItems: 'pathItem',
  mediaTypes: 'mediaType',
};

const sampleFields = all(['example', 'x-example', 'x-examples', 'default', 'const'], 'data');
const parameterFields = {
  ...sampleFields,
  schema: 'schema',
  items: 'schema',
  enum: 'values',
  content,
  examples,
} as const;
const encodingFields = {
  encoding: { each: 'encoding' },
  prefixEncoding: { each: 'encoding' },
  itemEncoding: 'encoding',
} as const;

const fields: Record<ObjectKind, Record<string, Kind>> = {
  document: {
    ...all(['paths', 'x-ms-paths'], 'paths'),
    ...all(['webhooks', 'x-webhooks'], pathItems),
    components: 'components',
    definitions: schemas,
    parameters,
    responses: { each: 'response' },
  },
  components: Object.fromEntries(Object.entries(sections).map(([section, each]) => [section, { each }])),
  paths: {},
  pathItem: { ...all(methods, 'operation'), additionalOperations: { each: 'operation' }, parameters },
  operation: {
    parameters,
    requestBody: 'requestBody',
    responses: 'responses',
    callbacks: { each: 'callback' },
    'x-websocket': 'websocket',
    'x-limits': 'plain',
  },
  parameter: parameterFields,
  header: parameterFields,
  requestBody: { content },
  responses: {},
  response: { content, headers, links: { each: 'link' }, schema: 'schema', examples: 'data' },
  mediaType: {
    ...all(['schema', 'itemSchema', 'x-itemSchema'], 'schema'),
    ...sampleFields,
    ...encodingFields,
    examples,
  },
  encoding: { ...encodingFields, headers },
  callback: {},
  example: all(['value', 'dataValue'], 'data'),
  link: all(['parameters', 'requestBody'], 'data'),
  securityScheme: {},
  websocket: all(['receive', 'send'], 'schema'),
  schema: {
    ...all(['not', 'if', 'then', 'else', 'contains', 'propertyNames', 'contentSchema', 'items'], 'schema'),
    ...all(['additionalItems', 'unevaluatedItems', 'additionalProperties', 'unevaluatedProperties'], 'schema'),
    ...all(['allOf', 'anyOf', 'oneOf', 'prefixItems', 'properties', 'patternProperties'], schemas),
    ...all(['$defs', 'definitions', 'dependentSchemas', 'dependencies'], schemas),
    ...sampleFields,
    examples: 'data',
    enum: 'values',
    discriminator: 'discriminator',
  },
  discriminator: { mapping: 'data' },
};

/** Objects whose keys are the author's, but for extensions. */
const patterned: Partial<Record<ObjectKind, Kind>> = { paths: 'pathItem', callback: 'pathItem', responses: 'response' };

export function kindUnder(kind: Kind, key: string, inList: boolean): Kind {
  if (typeof kind === 'object') return kind.each;
  if (kind === 'data' || kind === 'values') return 'data';
  if (kind === 'extension') return kind;
  if (inList) return kind;
  const known = kind === 'plain' ? undefined : getOwn(fields[kind], key);
  if (known) return known;
  if (key.startsWith('x-') || (kind === 'schema' && key !== 'required' && key !== 'type')) return 'extension';
  return (kind !== 'plain' && patterned[kind]) || 'plain';
}

/** The keys of an object of this kind that hold other parts of the grammar, or data. */
export function structuralKeysOf(kind: Kind & string): string[] {
  return Object.keys(getOwn<Record<string, Kind>>(fields, kind) ?? {});
}

/** The section of `components` that holds this kind. */
export function sectionOf(kind: Kind): string | undefined {
  return Object.keys(sections).find((section) => sections[section] === kind);
}
