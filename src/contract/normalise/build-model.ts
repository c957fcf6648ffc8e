import type { Version } from '../bundle/version.js';
import type { Findings } from '../findings.js';
import type { Model } from '../model.js';
import { type Node, Reader } from '../reader.js';
import { isRecord } from '../record.js';
import { readBasePath } from './base-path.js';
import type { Context } from './context.js';
import { resolveDiscriminators } from './discriminators.js';
import { resolveLinks } from './links.js';
import { cutLoops } from './loops.js';
import { MediaReader } from './media.js';
import { admitNulls } from './nullable.js';
import { assignIds } from './operation-ids.js';
import { readCallbacks, readOperations } from './operations.js';
import { settleRoutes } from './routes.js';
import { SchemaReader } from './schema-reader.js';
import { SecurityReader } from './security.js';

function readAllOperations(context: Context): Pick<Model, 'operations' | 'webhooks'> {
  const { reader } = context;
  const { document, findings } = reader;
  const paths = reader.object(document, 'paths') ?? {};
  const served = readOperations(paths, context);
  const sent = ['webhooks', 'x-webhooks'].flatMap((key) =>
    key === 'webhooks' || isRecord(document[key]) ? readOperations(reader.object(document, key), context) : [],
  );
  sent.push(...readCallbacks([...served, ...sent], context));

  const operations = served.map(({ operation }) => operation);
  const webhooks = sent.map(({ operation }) => operation);
  // A webhook's address is the receiver's, and has no placeholders of ours.
  for (const webhook of webhooks)
    webhook.parameters = webhook.parameters.filter((parameter) => parameter.in !== 'path');
  for (const { node, operation } of served) {
    if (operation.websocket || (isRecord(node.responses) && Object.keys(node.responses).length > 0)) continue;
    findings.report(
      'no-responses',
      node,
      'responses',
      'This operation declares no response, so it may send any status but no body. Add responses.',
    );
  }
  assignIds(operations, webhooks, findings);
  resolveLinks(operations, webhooks, findings);
  settleRoutes(served, paths, findings);
  return { operations, webhooks };
}

/** Makes the model of a bundled OpenAPI 3 document. It holds its invariants even where errors are reported. */
export function buildModel(document: Node, version: Version, findings: Findings): Model {
  const reader = new Reader(document, version, findings);
  const schemas = new SchemaReader(reader);
  const context = { reader, schemas, media: new MediaReader(reader, schemas), security: new SecurityReader(reader) };
  const operations = readAllOperations(context);

  resolveDiscriminators(schemas, reader);
  cutLoops(schemas.named, findings);
  admitNulls(schemas, findings);
  context.media.finish();
  context.security.finish();

  const info = isRecord(document.info) ? document.info : {};
  const model: Model = {
    title: reader.text(info, 'title') ?? 'API',
    version: reader.text(info, 'version') ?? '0',
    basePath: readBasePath(reader),
    bigint: reader.flag(document, 'x-bigint') === true,
    ...operations,
    schemas: schemas.named,
    securitySchemes: context.security.schemes,
  };
  return findings.derive(model, document);
}
