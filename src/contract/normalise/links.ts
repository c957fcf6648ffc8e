import type { Findings } from '../findings.js';
import type { Link, Operation } from '../model.js';
import { decodeFragment, parsePointer } from '../pointer.js';
import { didYouMean } from '../suggest.js';

/** Points each link at the id of its target, and drops those whose target is not in this document. */
export function resolveLinks(operations: Operation[], webhooks: Operation[], findings: Findings): void {
  const ids = new Set(operations.map(({ id }) => id));
  const byRoute = new Map(operations.map(({ id, method, path }) => [`${method} ${path}`, id]));

  const resolve = (link: Link): boolean => {
    const written = link.operationId;
    if (ids.has(written)) return true;
    if (/^https?:/.test(written)) return false;
    const [, path, ...rest] = parsePointer(decodeFragment(written.replace(/^[^#]*/, '')));
    const id = byRoute.get(`${rest.at(-1)?.toUpperCase()} ${path}`);
    if (id !== undefined) link.operationId = id;
    else {
      const advice = didYouMean(written, ids, 'Give it the operationId of one.');
      findings.report('unknown-link', link, undefined, `This link leads to no operation, so it is ignored. ${advice}`);
    }
    return id !== undefined;
  };
  for (const response of [...operations, ...webhooks].flatMap(({ responses }) => Object.values(responses))) {
    response.links = response.links?.filter(resolve);
    if (!response.links?.length) delete response.links;
  }
}
