import type { Link, Parameter, Response } from '../model.js';
import { compact, isExtension, type Node } from '../reader.js';
import { isRecord } from '../record.js';
import type { Context } from './context.js';
import { isHeaderName, readParameter } from './parameters.js';

const bodiless = /^(1..|204|205|304)$/;

function statusOf(key: string): string | undefined {
  if (key.toLowerCase() === 'default') return 'default';
  return /^[1-5](\d\d|xx)$/i.test(key) ? key.toUpperCase() : undefined;
}

function readHeaders(response: Node, context: Context): Parameter[] {
  const { reader } = context;
  const holder = reader.object(response, 'headers');
  const headers = new Map<string, Parameter>();
  for (const [name, node] of reader.entries(holder)) {
    if (isHeaderName(name)) headers.set(name.toLowerCase(), readParameter(node, name, 'header', context));
    else
      reader.findings.reportKey(
        'ignored-value',
        holder ?? response,
        name,
        `HTTP allows no header named "${name}", so it is ignored. Rename it.`,
      );
  }
  headers.delete('content-type');
  return [...headers.values()];
}

/** A link has the id or the reference that was written, until `resolveLinks` has seen all operations. */
function readLinks(response: Node, { reader }: Context): Link[] | undefined {
  const written = isRecord(response.links) ? Object.values(response.links).filter(isRecord) : [];
  const links = written
    .map((link) => reader.follow(link))
    .filter(isRecord)
    .map((node) => {
      const link = compact<Link>({
        operationId: reader.text(node, 'operationId') ?? reader.text(node, 'operationRef') ?? '',
        parameters: isRecord(node.parameters) ? node.parameters : {},
        requestBody: node.requestBody,
      });
      return reader.findings.derive(link, node, 'operationId' in node ? 'operationId' : 'operationRef');
    });
  return links.length > 0 ? links : undefined;
}

export function readResponses(operation: Node, context: Context): Record<string, Response> {
  const { reader } = context;
  const holder = reader.object(operation, 'responses') ?? {};
  const responses = reader.findings.derive<Record<string, Response>>({}, operation, 'responses');
  for (const key of Object.keys(holder).filter((each) => !statusOf(each) && !isExtension(each) && each !== '$ref')) {
    reader.findings.reportKey(
      'ignored-value',
      holder,
      key,
      `${key} is not a status, so it is ignored. Write a code such as 200, a range such as 4XX, or default.`,
    );
  }
  for (const [key, node] of reader.entries(holder, (each) => !statusOf(each))) {
    const status = statusOf(key) ?? key;
    if ('schema' in node && !('content' in node)) {
      reader.findings.reportKey(
        'ignored-value',
        node,
        'schema',
        'This response has no body, because a schema belongs under content and a media type. Move it there.',
      );
    }
    const response = compact<Response>({
      description: reader.text(node, 'description') ?? reader.text(node, 'summary'),
      headers: readHeaders(node, context),
      content: bodiless.test(status) ? [] : context.media.readContent(node),
      links: readLinks(node, context),
    });
    responses[status] = reader.findings.derive(response, node);
  }
  return responses;
}
