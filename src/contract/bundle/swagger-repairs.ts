/** The parts of Swagger 2.0 that swagger2openapi loses, or cannot be shown. */

import type { Findings } from '../findings.js';
import { isExtension, type Node, type Reader } from '../reader.js';
import { getOwn, isRecord, setOwn } from '../record.js';
import { textOf } from '../text-of.js';
import { kindUnder, methods } from './grammar.js';

const formStyles: Record<string, string> = { csv: 'form', ssv: 'spaceDelimited', pipes: 'pipeDelimited' };
const formTypes = ['multipart/form-data', 'application/x-www-form-urlencoded'];

function parametersOf(holder: Node): Node[] {
  return Array.isArray(holder.parameters) ? holder.parameters.filter(isRecord) : [];
}

function isBodyPart(parameter: Node): boolean {
  return parameter.in === 'body' || parameter.in === 'formData';
}

function typesOf(value: unknown): string[] {
  return [value ?? []].flat().map(textOf);
}

/** Changes the schema in place, and gives it back. */
export function upgradeSchema(schema: unknown): unknown {
  if (Array.isArray(schema)) schema.forEach(upgradeSchema);
  if (!isRecord(schema)) return schema;
  if (schema.type === 'file') Object.assign(schema, { type: 'string', format: 'binary' });
  if (typeof schema.discriminator === 'string') schema.discriminator = { propertyName: schema.discriminator };
  if (schema['x-nullable'] === true) schema.nullable = true;
  delete schema.collectionFormat;
  for (const [key, child] of Object.entries(schema)) {
    const kind = kindUnder('schema', key, false);
    if (kind === 'schema') upgradeSchema(child);
    else if (typeof kind === 'object') upgradeSchema(isRecord(child) ? Object.values(child) : child);
  }
  return schema;
}

function prepareOperation(operation: Node, inherited: Node[], swagger: Node, findings: Findings): void {
  const own = parametersOf(operation);
  const isReplaced = (parameter: Node): boolean =>
    own.some((other) => other.in === parameter.in && (other.in === 'body' || other.name === parameter.name));
  const parameters = [...inherited.filter((parameter) => !isReplaced(parameter)), ...own];
  if (parameters.length > 0) operation.parameters = parameters;

  const fields = parameters.filter((parameter) => parameter.in === 'formData');
  const bodies = parameters.filter((parameter) => parameter.in === 'body');
  for (const extra of bodies.slice(1)) {
    findings.report('ignored-value', extra, 'in', 'An operation has one body, so this one is ignored. Merge the two.');
    parameters.splice(parameters.indexOf(extra), 1);
  }
  operation.consumes = typesOf(operation.consumes ?? swagger.consumes);
  if (fields.some(({ type, items }) => type === 'file' || (isRecord(items) && items.type === 'file'))) {
    operation.consumes = ['multipart/form-data'];
  }
  const produces = typesOf(operation.produces ?? swagger.produces);
  operation.produces = produces.length > 0 ? produces : ['application/json'];

  for (const parameter of parameters.filter(({ collectionFormat }) => collectionFormat === 'tsv')) {
    const message = 'OpenAPI 3 has no tab-separated lists, so this is read as a repeated parameter. Use csv or multi.';
    findings.report('ignored-value', parameter, 'collectionFormat', message);
  }
}

/** The converter crashes on a value of the wrong shape, so each is reported here and taken out. */
function keepObjects(holder: Node | undefined, keys: string[], reader: Reader): Node[] {
  return keys.flatMap((key) => {
    const node = holder && reader.object(holder, key);
    if (!node) delete holder?.[key];
    return node ? [node] : [];
  });
}

function keepParameters(holder: Node, reader: Reader): Node[] {
  const parameters = reader.objects(holder, 'parameters');
  for (const parameter of parameters) {
    keepObjects(parameter, ['schema', 'items'], reader);
    for (const key of ['name', 'in']) parameter[key] &&= reader.text(parameter, key);
  }
  holder.parameters = parameters;
  return parameters;
}

function prepareResponses(operation: Node, reader: Reader): void {
  const [responses] = keepObjects(operation, ['responses'], reader);
  for (const status of Object.keys(responses ?? {}).filter((key) => !isExtension(key))) {
    if (responses?.[status] === null) responses[status] = {};
    const [response] = keepObjects(responses, [status], reader);
    if (response) response.description = reader.text(response, 'description') || status;
    const [headers] = keepObjects(response, ['headers'], reader);
    keepObjects(headers, Object.keys(headers ?? {}), reader);
  }
}

/** Gives each operation its own body parameters and media types. */
export function prepareOperations(reader: Reader): void {
  const { document: swagger } = reader;
  const [paths = {}, morePaths = {}] = ['paths', 'x-ms-paths'].map((key) => keepObjects(swagger, [key], reader)[0]);
  for (const [path, item] of Object.entries(morePaths)) if (!Object.hasOwn(paths, path)) setOwn(paths, path, item);
  swagger.paths = paths;
  delete swagger['x-ms-paths'];
  for (const item of keepObjects(
    paths,
    Object.keys(paths).filter((key) => !isExtension(key)),
    reader,
  )) {
    const shared = keepParameters(item, reader);
    for (const operation of keepObjects(item, methods, reader)) {
      keepParameters(operation, reader);
      prepareResponses(operation, reader);
      prepareOperation(operation, shared.filter(isBodyPart), swagger, reader.findings);
    }
    item.parameters = shared.filter((parameter) => !isBodyPart(parameter));
    if (shared.length === 0) delete item.parameters;
  }
}

export function prepareScheme(scheme: unknown): Node {
  if (!isRecord(scheme)) return {};
  if (typeof scheme.authorizationUrl !== 'string') delete scheme.authorizationUrl;
  if (typeof scheme.flow !== 'string') delete scheme.flow;
  return scheme;
}

/** Gives a converted operation the `collectionFormat` of each form field, and every form type that it consumes. */
export function restoreEncodings(operation: Node, source: Node): void {
  const fields = parametersOf(source).filter((parameter) => parameter.in === 'formData');
  const content = isRecord(operation.requestBody) ? operation.requestBody.content : undefined;
  if (fields.length === 0 || !isRecord(content)) return;
  const media = formTypes.map((type) => content[type]).find(isRecord);
  if (!media) return;

  const encoding: Node = {};
  for (const { name, type, items, collectionFormat = 'csv' } of fields) {
    const holdsFiles = isRecord(items) && items.format === 'binary';
    const style = type === 'array' && !holdsFiles ? getOwn(formStyles, textOf(collectionFormat)) : undefined;
    if (style) setOwn<unknown>(encoding, textOf(name), { style, explode: false });
  }
  if (Object.keys(encoding).length > 0) media.encoding = encoding;
  for (const type of formTypes) if (typesOf(source.consumes).includes(type)) content[type] = media;
}
