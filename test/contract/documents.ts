import { basename, relative } from 'node:path';
import { parse } from 'yaml';
import { loadContract, readContract } from '../../src/contract/load.js';

export const head = 'openapi: 3.1.0\ninfo: {title: T, version: "1"}\n';
export const ok = { 200: { description: 'OK' } };

/** Options under which these files stand in the folder /api. */
export function inMemory(files: Record<string, string | Uint8Array>) {
  return {
    readFile: async (path: string) => {
      const content = files[relative('/api', path)];
      if (content === undefined) throw Object.assign(new Error(`No ${basename(path)}`), { code: 'ENOENT' });
      return Buffer.from(content);
    },
  };
}

export function loadFiles(files: Record<string, string | Uint8Array>) {
  return loadContract('/api/main.yaml', inMemory(files));
}

/** Each fault as `file:line:column code message`. */
export async function faultsInFiles(files: Record<string, string | Uint8Array>) {
  const { findings } = await readContract('/api/main.yaml', inMemory(files));
  return findings
    .list()
    .map(
      ({ position: at, code, message }) => `${basename(at?.file ?? '')}:${at?.line}:${at?.column} ${code} ${message}`,
    );
}

/** A document from the YAML of its top-level keys, or from an object of them. */
export function documentOf(rest: string | object, openapi = '3.1.0') {
  const version = openapi === '2.0' ? { swagger: openapi } : { openapi };
  return { ...version, info: { title: 'T', version: '1' }, ...(typeof rest === 'string' ? parse(rest) : rest) };
}

export async function modelOf(rest: string | object, openapi?: string) {
  return (await loadContract(documentOf(rest, openapi))).model;
}

export async function codesOf(rest: string | object, openapi?: string) {
  return (await readContract(documentOf(rest, openapi))).findings.list().map(({ code }) => code);
}

export function withSchemas(schemas: string | object) {
  return { components: { schemas: typeof schemas === 'string' ? parse(schemas) : schemas } };
}

export async function schemasOf(schemas: string | object, openapi?: string) {
  return (await modelOf(withSchemas(schemas), openapi)).schemas;
}

export function withOperation(operation: string, path = '/a', method = 'post') {
  return { paths: { [path]: { [method]: { responses: ok, ...parse(operation) } } } };
}

export async function operationOf(operation: string, rest: object = {}, openapi?: string) {
  return (await modelOf({ ...withOperation(operation), ...rest }, openapi)).operations[0];
}
