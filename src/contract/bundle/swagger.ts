/** Turns a bundled Swagger 2.0 document into OpenAPI 3.0, and keeps the source position of each part. */
import { createRequire } from 'node:module';
import type { Findings } from '../findings.js';
import { type Node, Reader } from '../reader.js';
import { isRecord, mapValues, setOwn } from '../record.js';
import { type Kind, kindUnder } from './grammar.js';
import { prepareOperations, prepareScheme, restoreEncodings, upgradeSchema } from './swagger-repairs.js';

interface Converter {
  convertObj(document: Node, options: Node): Promise<Node>;
}

const heldKey = 'x-keelson-held';
const originKey = 'x-keelson-origin';
const marked = new Set<Kind>(['document', 'pathItem', 'operation', 'parameter', 'response', 'header']);
const understood = new Set(['x-ms-parameterized-host', 'x-servers']);

/**
 * The converter rewrites every `$ref` that it sees, examples included, drops nulls, and renames schemas and security
 * schemes. So it gets a stand-in for each value that it has no need to change.
 */
class StandIns {
  readonly #values: unknown[] = [];
  readonly #findings: Findings;

  constructor(findings: Findings) {
    this.#findings = findings;
  }

  hold(value: unknown): Node {
    return { [heldKey]: this.#values.push(value) - 1 };
  }

  hide(value: unknown, kind: Kind): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (kind === 'schema') return this.hold(upgradeSchema(value));
    if (kind === 'data' || kind === 'values' || kind === 'extension' || kind === 'websocket') return this.hold(value);
    if (!isRecord(value)) return Object.values(value).map((item) => this.hide(item, kindUnder(kind, '', true)));
    const copy = mapValues(value, (child, key) => {
      if (key === 'security' && marked.has(kind)) return undefined;
      if (kind === 'response' && key === 'examples') return this.hide(child, { each: 'data' });
      return this.hide(child, understood.has(key) ? 'plain' : kindUnder(kind, key, false));
    });
    if (marked.has(kind)) copy[originKey] = this.#values.push(value) - 1;
    return copy;
  }

  reveal(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.reveal(item));
    if (!isRecord(value)) return value;
    const { [heldKey]: held, [originKey]: origin, ...rest } = value;
    if (typeof held === 'number') return this.#values[held];
    const node = mapValues(rest, (child) => this.reveal(child));
    const source = typeof origin === 'number' ? this.#values[origin] : undefined;
    if (!isRecord(source)) return node;
    if ('security' in source) node.security = source.security;
    if ('in' in source && isRecord(node.schema)) this.#findings.derive(node.schema, source);
    restoreEncodings(node, source);
    return this.#findings.derive(node, source);
  }
}

export async function convertSwagger(swagger: Node, findings: Findings): Promise<Node | undefined> {
  prepareOperations(new Reader(swagger, '2.0', findings));
  const { definitions, securityDefinitions, parameters: _parameters, responses: _responses, ...rest } = swagger;
  const standIns = new StandIns(findings);
  const schemes = isRecord(securityDefinitions) ? Object.entries(securityDefinitions) : [];
  const input = standIns.hide(findings.derive(rest, swagger), 'document') as Node;
  input.swagger = '2.0';
  input.securityDefinitions = Object.fromEntries(
    schemes.map(([, scheme], index) => [index, standIns.hide(prepareScheme(scheme), 'header')]),
  );

  const converter: Converter = createRequire(import.meta.url)('swagger2openapi');
  // `text` spares it from writing the document out, and `resolveInternal` from sharing bodies by a weak hash.
  const options = {
    patch: true,
    warnOnly: true,
    direct: true,
    resolveInternal: true,
    targetVersion: '3.0.3',
    text: '-',
  };
  let document: Node;
  try {
    document = standIns.reveal(await converter.convertObj(input, options)) as Node;
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    findings.report('bad-structure', swagger, 'swagger', `This is not Swagger 2.0 that can be converted: ${cause}.`);
    return undefined;
  }

  const converted = isRecord(document.components) ? document.components.securitySchemes : undefined;
  const securitySchemes: Node = {};
  for (const [index, [name]] of schemes.entries())
    setOwn(securitySchemes, name, isRecord(converted) && converted[index]);
  if (isRecord(definitions)) Object.values(definitions).forEach(upgradeSchema);
  document.components = { schemas: definitions ?? {}, securitySchemes };
  for (const key of ['paths', 'servers']) {
    const value = document[key];
    if (typeof value === 'object' && value !== null) findings.derive(value, swagger, key);
  }
  return document;
}
