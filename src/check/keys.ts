/** A key that no tool knows does nothing, so a slip such as `maxLenght` silently drops a rule. */

import { isDeepStrictEqual } from 'node:util';
import { type Kind, kindUnder, structuralKeysOf } from '../contract/bundle/grammar.js';
import type { Version } from '../contract/bundle/version.js';
import type { Findings } from '../contract/findings.js';
import { decodeFragment, parsePointer } from '../contract/pointer.js';
import { isRecord } from '../contract/record.js';
import { closest, didYouMean } from '../contract/suggest.js';
import { textOf } from '../contract/text-of.js';

const headerKeys = 'description required deprecated allowEmptyValue style explode allowReserved';

/** The keys whose values hold no part of the grammar. */
const leafKeys: Partial<Record<Kind & string, string>> = {
  document: 'openapi $self info jsonSchemaDialect servers security tags externalDocs',
  components: '',
  pathItem: 'summary description servers',
  operation: 'tags summary description externalDocs operationId deprecated security servers',
  parameter: `name in ${headerKeys}`,
  header: headerKeys,
  requestBody: 'description required',
  response: 'summary description',
  mediaType: 'description',
  encoding: 'contentType style explode allowReserved',
  example: 'summary description serializedValue externalValue',
  link: 'operationRef operationId description server',
  securityScheme: 'type description name in scheme bearerFormat flows openIdConnectUrl oauth2MetadataUrl deprecated',
  discriminator: 'propertyName defaultMapping',
  schema: `$ref $schema $comment $vocabulary type format title description required dependentRequired nullable
    minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength pattern minItems maxItems
    uniqueItems minContains maxContains minProperties maxProperties contentEncoding contentMediaType readOnly
    writeOnly deprecated xml externalDocs`,
};

const ownExtensions = ['x-catch-all', 'x-limits', 'x-websocket', 'x-bigint', 'x-itemSchema'];

function checkKey(node: object, key: string, kind: string, known: string[], findings: Findings): void {
  if (known.includes(key)) return;
  if (key.startsWith('x-')) {
    const bare = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');
    const meant = ownExtensions.find((own) => own !== key && (bare(own) === bare(key) || `${key}s` === own));
    if (meant) findings.reportKey('unknown-key', node, key, `${key} means nothing to Keelson. Did you mean ${meant}?`);
    return;
  }
  // JSON Schema allows keywords of one's own, so only a likely slip is worth a word.
  if (kind === 'schema' && !closest(key, known) && !isRecord(Reflect.get(node, key))) return;
  const advice = didYouMean(key, known, `Check its indentation, or call it x-${key} if it is your own.`);
  findings.reportKey('unknown-key', node, key, `${key} has no meaning here, and is ignored. ${advice}`);
}

export function checkKeys(document: object, version: Version, findings: Findings): void {
  const knownKeys = new Map<Kind, string[]>();
  const queue: [unknown, Kind][] = [[document, 'document']];
  for (const [node, kind] of queue) {
    if (typeof node !== 'object' || node === null || ['data', 'values', 'plain', 'extension'].includes(String(kind)))
      continue;
    for (const [key, child] of Object.entries(node)) queue.push([child, kindUnder(kind, key, Array.isArray(node))]);
    if (typeof kind !== 'string' || leafKeys[kind] === undefined || Array.isArray(node)) continue;

    const known = knownKeys.get(kind) ?? [...leafKeys[kind].split(/\s+/), ...structuralKeysOf(kind)];
    knownKeys.set(kind, known);
    if (kind !== 'schema' && '$ref' in node) checkSiblings(node, document, findings);
    else if (version !== '2.0' || kind !== 'document') {
      for (const key of Object.keys(node)) checkKey(node, key, kind, known, findings);
    }
  }
}

function checkSiblings(reference: { $ref: unknown }, document: object, findings: Findings): void {
  const keys = parsePointer(decodeFragment(textOf(reference.$ref)));
  const target = keys.reduce<unknown>((holder, key) => (isRecord(holder) ? holder[key] : undefined), document);
  for (const key of Object.keys(reference).filter((each) => !/^(\$ref$|summary$|description$|x-)/.test(each))) {
    if (isRecord(target) && isDeepStrictEqual(target[key], Reflect.get(reference, key))) continue;
    const message = `${key} is ignored beside a $ref that is not in a schema. Set it where the $ref leads, or write the object out here.`;
    findings.reportKey('unknown-key', reference, key, message);
  }
}
