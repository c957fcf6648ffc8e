import { methods } from '../bundle/grammar.js';
import type { Operation, RequestBody } from '../model.js';
import { compact, isExtension, type Node } from '../reader.js';
import type { Context } from './context.js';
import { readLimits, readWebSocket } from './extensions.js';
import { isHeaderName, type ParameterList, readParameters } from './parameters.js';
import { readResponses } from './responses.js';

/** An operation whose id and path are still as they were written. */
export interface Draft {
  operation: Operation;
  node: Node;
  item: Node;
  hasAllParameters: boolean;
}

function readBody(operation: Node, { reader, media }: Context): RequestBody | undefined {
  const written = reader.object(operation, 'requestBody');
  const node = written && reader.follow(written);
  if (!node) return undefined;
  const content = media.readContent(node);
  if (content.length === 0) {
    const message =
      'This body has no media type, so the operation takes none. Add content, with a type such as application/json.';
    reader.findings.report('schema' in node ? 'bad-structure' : 'ignored-value', node, undefined, message);
    return undefined;
  }
  const body = {
    required: reader.flag(node, 'required') === true,
    description: reader.text(node, 'description'),
    content,
  };
  return reader.findings.derive(compact(body), node);
}

function readOperation(
  node: Node,
  method: string,
  path: string,
  parameters: ParameterList,
  context: Context,
): Operation {
  const { reader } = context;
  const websocket = readWebSocket(node, method, context);
  const responses = readResponses(node, context);
  if (websocket) responses['101'] ??= { description: 'Switching Protocols', headers: [], content: [] };
  if (Object.keys(responses).length === 0) responses.default = { headers: [], content: [] };
  const operation = compact<Operation>({
    id: reader.text(node, 'operationId') ?? '',
    method,
    path,
    summary: reader.text(node, 'summary'),
    description: reader.text(node, 'description'),
    deprecated: reader.flag(node, 'deprecated') || undefined,
    tags: [
      ...new Set(
        [node.tags].flat().flatMap((tag) => (typeof tag === 'string' || typeof tag === 'number' ? String(tag) : [])),
      ),
    ],
    parameters: [...parameters.found.values()],
    body: readBody(node, context),
    responses,
    security: context.security.requirementsOf(node),
    limits: readLimits(node, reader),
    websocket,
  });
  return reader.findings.derive(operation, node);
}

/** The operations of a Path Item Object, by method. */
function operationNodesOf(item: Node, { reader }: Context): Map<string, Node> {
  const nodes = new Map<string, Node>();
  const add = (holder: Node, key: string): void => {
    const [method, node] = [key.toUpperCase(), reader.object(holder, key)];
    if (nodes.has(method) || !isHeaderName(key)) {
      reader.findings.reportKey(
        'bad-structure',
        holder,
        key,
        `${key} is not a method, or this path has it already. Rename it or remove it.`,
      );
    } else if (node && !('$ref' in node)) nodes.set(method, node);
  };
  for (const key of Object.keys(item).filter((each) => methods.includes(each.toLowerCase()))) {
    if (!methods.includes(key))
      reader.findings.reportKey(
        'bad-structure',
        item,
        key,
        `Methods are written in lower case. Did you mean ${key.toLowerCase()}?`,
      );
    else add(item, key);
  }
  const additional = reader.object(item, 'additionalOperations') ?? {};
  for (const key of Object.keys(additional)) add(additional, key);
  return nodes;
}

/** The operations of `paths`, of `webhooks` or of one callback. */
export function readOperations(holder: Node | undefined, context: Context): Draft[] {
  return context.reader.entries(holder, isExtension).flatMap(([path, item]) => {
    const shared = readParameters(item, context);
    context.security.refuseOnPath(item);
    return [...operationNodesOf(item, context)].map(([method, node]) => {
      const parameters = readParameters(node, context, shared);
      return {
        operation: readOperation(node, method, path, parameters, context),
        node,
        item,
        hasAllParameters: parameters.isWhole,
      };
    });
  });
}

/** The callbacks of these operations, and theirs in turn. One that several operations share is read once. */
export function readCallbacks(drafts: Draft[], context: Context): Draft[] {
  const { reader } = context;
  const all = [...drafts];
  const seen = new Set<unknown>();
  for (const { node } of all) {
    for (const [, callback] of reader.entries(reader.object(node, 'callbacks'), isExtension)) {
      const identity = reader.findings.placeOf(callback)?.value ?? callback;
      if (!seen.has(identity)) all.push(...readOperations(callback, context));
      seen.add(identity);
    }
  }
  return all.slice(drafts.length);
}
