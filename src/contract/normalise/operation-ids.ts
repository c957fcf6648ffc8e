import type { Findings } from '../findings.js';
import type { Operation } from '../model.js';
import { addressOf } from '../source/place.js';
import { pascalCase, uniqueName } from '../unique-name.js';

/** `GET /users/{id}/posts` gives `getUsersByIdPosts`. */
export function idFromRoute({ method, path }: Operation): string {
  return method.toLowerCase().replace(/\W/g, '') + (pascalCase(path.replace(/\{(?!\$)/g, ' by ')) || 'Root');
}

/** Makes every id unique, and gives one to each operation that has none. */
export function assignIds(operations: Operation[], webhooks: Operation[], findings: Findings): void {
  const owners = new Map<string, Operation>();
  const served = new Set(operations);
  const unnamed: Operation[] = [];
  for (const operation of [...operations, ...webhooks]) {
    const owner = owners.get(operation.id);
    if (operation.id.trim() !== '' && !owner) {
      owners.set(operation.id, operation);
      continue;
    }
    unnamed.push(operation);
    if (!owner) continue;
    const taken = `The operationId ${operation.id} already belongs to ${owner.method} ${owner.path}`;
    // One operation that two paths refer to cannot be given two ids, and a webhook has no handler to mix up.
    const [first, second] = [owner, operation].map((each) => findings.placeOf(each));
    if (served.has(operation) && !(first && second && addressOf(first) === addressOf(second))) {
      findings.report('repeated-operation-id', operation, 'operationId', `${taken}. Give each operation its own.`);
    } else {
      const message = `${taken}, so ${operation.method} ${operation.path} is named after its path. Give it an id of its own.`;
      findings.report('repaired-value', operation, 'operationId', message);
    }
  }
  // In an order of their own, so that moving a path in the file renames nothing.
  const routeOf = (operation: Operation): string =>
    `${served.has(operation) ? 0 : 1} ${operation.path} ${operation.method}`;
  for (const operation of unnamed.sort(
    (left, right) => Number(routeOf(left) > routeOf(right)) - Number(routeOf(left) < routeOf(right)),
  )) {
    operation.id = uniqueName(idFromRoute(operation), (id) => owners.has(id));
    owners.set(operation.id, operation);
  }
}
