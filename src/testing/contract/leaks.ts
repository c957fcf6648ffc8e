import type { Operation } from '../../contract/model.js';
import { essenceOf, mediaFor } from '../../http/media-type.js';
import { responseFor } from '../../http/responses.js';
import type { Sampler } from '../../schema/sample/sampler.js';
import { isFields, sitesOf } from '../../schema/sample/sites.js';
import { hiddenNamesOf } from '../../schema/structure.js';
import type { Received } from './target.js';

/** A schema admits its `writeOnly` fields, so one that a reply gives away has to be looked for. */
export function leakIn(
  sampler: Sampler,
  operation: Operation,
  { status, headers, body }: Received,
): Received['breach'] {
  const media = mediaFor(responseFor(operation, status)?.content ?? [], essenceOf(headers.get('content-type') ?? ''));
  if (media?.kind !== 'json') return undefined;
  for (const { loc, value, parts } of sitesOf(sampler.viewpoint('reply'), media.schema, body)) {
    const name =
      isFields(value) &&
      hiddenNamesOf(sampler.model.schemas, parts, 'reply').find((each) => Object.hasOwn(value, each));
    if (!name) continue;
    const field = ['body', ...loc, name].join('.');
    return {
      part: 'secret',
      message: `${operation.method} ${operation.path} answered ${status} with ${field}, which is writeOnly.`,
    };
  }
  return undefined;
}
