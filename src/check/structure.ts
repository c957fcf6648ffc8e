/** Holds the bundled document to the official JSON Schema of OpenAPI, through swagger-parser. */

import SwaggerParser from '@apidevtools/swagger-parser';
import type { ErrorObject } from 'ajv';
import type { Version } from '../contract/bundle/version.js';
import type { Findings } from '../contract/findings.js';
import { parsePointer } from '../contract/pointer.js';
import { didYouMean } from '../contract/suggest.js';
import { textOf } from '../contract/text-of.js';

type Document = Parameters<typeof SwaggerParser.validate>[1];

/** The bundler has followed the references already, and swagger-parser would take those in examples for more. */
const options = {
  resolve: { external: false },
  dereference: { circular: 'ignore', excludedPathMatcher: () => true },
  validate: { spec: false },
} as const;

async function errorsOf(document: object, version: Version): Promise<ErrorObject[]> {
  // It refuses 3.2, which only adds to 3.1.
  const copy = { paths: {}, ...structuredClone(document), openapi: version < '3.1' ? '3.0.3' : '3.1.0' };
  try {
    await SwaggerParser.validate(copy as Document, options);
    return [];
  } catch (error) {
    if (error instanceof Error && 'details' in error && Array.isArray(error.details)) return error.details;
    throw error;
  }
}

/**
 * The schema tries each alternative for an object and reports why every one failed. Unknown keys, parameters and
 * security schemes have checks of their own, which know what was meant.
 */
function isTelling({ keyword, params, instancePath, schemaPath }: ErrorObject, version: Version): boolean {
  if (/\/securitySchemes\/[^/]+(\/(type|in|scheme))?$|\/(in|style)$/.test(instancePath)) return false;
  if (keyword === 'required') {
    if (/\/(one|any)Of\/\d+\/required$/.test(schemaPath)) return false;
    return !['$ref', 'responses', ...(version === '3.2' ? ['description'] : [])].includes(params.missingProperty);
  }
  if (keyword === 'type') return !/\/additionalProperties$/.test(instancePath);
  return keyword === 'not'
    ? /ExampleXORExamples/.test(schemaPath)
    : ['uniqueItems', 'minItems', 'enum'].includes(keyword);
}

function messageOf({ keyword, params, message }: ErrorObject, name: string, value: unknown): string {
  if (keyword === 'required')
    return `OpenAPI demands ${params.missingProperty} here. Add it, for the sake of other tools.`;
  if (keyword === 'not') return 'OpenAPI allows example or examples, but not both. Remove one.';
  if (keyword !== 'enum')
    return `In OpenAPI, ${name} ${message?.replace('NOT', 'not')}. Correct it, for the sake of other tools.`;
  const allowed: string[] = params.allowedValues.map(String);
  return `OpenAPI does not allow this ${name}. ${didYouMean(textOf(value), allowed, `Use one of ${allowed.join(', ')}.`)}`;
}

export async function checkStructure(document: object, version: Version, findings: Findings): Promise<void> {
  for (const error of await errorsOf(document, version)) {
    if (!isTelling(error, version)) continue;
    const keys = parsePointer(error.instancePath);
    let [value, place]: [unknown, ReturnType<Findings['placeOf']>] = [document, findings.placeOf(document)];
    for (const key of keys) {
      const holder: object = Object(value);
      value = Reflect.get(holder, key);
      place = findings.placeOf(Object(value)) ?? findings.placeOf(holder, key) ?? place;
    }
    const isBrokenRef = typeof value === 'object' && value !== null && '$ref' in value;
    if (isBrokenRef || findings.hasAny(place)) continue;
    findings.reportAt('invalid-openapi', place, messageOf(error, keys.at(-1) ?? 'the document', value));
  }
}
