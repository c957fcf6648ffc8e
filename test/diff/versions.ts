import { loadContract } from '../../src/contract/load.js';
import { diffContracts } from '../../src/diff/diff.js';

export const json = (schema) => ({ 'application/json': { schema } });
export const ok = { 200: { description: 'Fine' } };
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

export function documentWith(rest) {
  return { openapi: '3.1.0', info: { title: 'Test', version: '1' }, paths: {}, ...rest };
}

export function operation(fields, rest = {}) {
  return documentWith({ paths: { '/items': { post: { operationId: 'main', responses: ok, ...fields } } }, ...rest });
}

export function taking(schema, schemas = {}) {
  return operation({ requestBody: { required: true, content: json(schema) } }, { components: { schemas } });
}

export function giving(schema, schemas = {}) {
  return operation({ responses: { 200: { description: 'Fine', content: json(schema) } } }, { components: { schemas } });
}

export async function changesBetween(old, current) {
  return diffContracts(await loadContract(old), await loadContract(current));
}

/** The codes of the breaking changes; or else `safe`, or `none` if nothing changed at all. */
export async function verdict(old, current) {
  const changes = await changesBetween(old, current);
  const codes = new Set(changes.filter((change) => change.breaking).map((change) => change.code));
  return [...codes].join(' ') || (changes.length > 0 ? 'safe' : 'none');
}
