import type { Limits, Model, Operation, Parameter } from '../contract/model.js';
import { idFromRoute } from '../contract/normalise/operation-ids.js';
import { DEFAULT_LIMITS } from '../runtime/limits.js';
import { type Age, transition } from './change.js';
import { compareBodies } from './content.js';
import { pair } from './pairing.js';
import { compareParameters, nameOf } from './parameters.js';
import { compareResponses } from './responses.js';
import { type Comparison, Scope } from './scope.js';
import { compareSecurity } from './security.js';

export type Models = Record<Age, Model>;

const PLACEHOLDER = /\{([^}]*)\}/g;

/** A placeholder's name never travels. */
function routeOf({ method, path }: Operation, basePath = ''): string {
  return `${method} ${basePath && path === '/' ? basePath : basePath + path.replace(PLACEHOLDER, '{}')}`;
}

function scopeOf(comparison: Comparison, kind: 'operations' | 'webhooks', operation: Operation, age: Age): Scope {
  const label = `${operation.method} ${operation.path}`;
  const scope =
    kind === 'webhooks' ? new Scope(comparison, 'reply', `webhook ${label}`) : new Scope(comparison, 'request', label);
  return scope.within(undefined, operation, age);
}

export function compareOperations(comparison: Comparison, models: Models): void {
  const { pairs, removed, added } = pair(
    models.old.operations,
    models.new.operations,
    ({ method, path }, age) => `${method} ${models[age].basePath}${path}`,
    (operation, age) => routeOf(operation, models[age].basePath),
    (operation) => routeOf(operation),
    ({ id }) => id,
  );
  let isRebased = false;
  for (const [was, is] of pairs) {
    const scope = scopeOf(comparison, 'operations', is, 'new');
    if (routeOf(was, models.old.basePath) !== routeOf(is, models.new.basePath)) {
      if (routeOf(was) === routeOf(is)) isRebased = true;
      else scope.breaking('operation-moved', `The operation moved here from ${was.method} ${was.path}.`);
    }
    compareOperation(scope, models, was, is);
  }
  if (isRebased) {
    const message = transition('The base path', models.old.basePath || '/', models.new.basePath || '/');
    new Scope(comparison).within(undefined, models.new).breaking('base-path-changed', message, 'servers');
  }
  reportUnpaired(comparison, 'operations', removed, added);
}

/** The API sends these, so every direction is reversed. Several callbacks may stand under one expression. */
export function compareWebhooks(comparison: Comparison, models: Models): void {
  const { pairs, removed, added } = pair(
    models.old.webhooks,
    models.new.webhooks,
    ({ method, path, id }) => `${method} ${path} ${id}`,
    ({ method, path }) => `${method} ${path}`,
    ({ id }) => id,
  );
  for (const [was, is] of pairs) {
    const scope = scopeOf(comparison, 'webhooks', is, 'new');
    if (was.method !== is.method || was.path !== is.path) {
      scope.breaking('operation-moved', `The webhook moved here from ${was.method} ${was.path}.`);
    }
    compareOperation(scope, models, was, is);
  }
  reportUnpaired(comparison, 'webhooks', removed, added);
}

function reportUnpaired(
  comparison: Comparison,
  kind: 'operations' | 'webhooks',
  removed: Operation[],
  added: Operation[],
): void {
  const noun = kind === 'webhooks' ? 'webhook' : 'operation';
  for (const was of removed)
    scopeOf(comparison, kind, was, 'old').breaking('operation-removed', `The ${noun} was removed.`);
  for (const is of added) scopeOf(comparison, kind, is, 'new').safe('operation-added', `The ${noun} was added.`);
}

function compareOperation(scope: Scope, models: Models, was: Operation, is: Operation): void {
  // Ids that nobody wrote follow the path, whose placeholders may be renamed freely.
  if (was.id !== is.id && ![was, is].every((it) => it.id.startsWith(idFromRoute(it)))) {
    scope.breaking('operation-id-changed', transition('The operationId', was.id, is.id), 'operationId');
  }
  if (is.deprecated && !was.deprecated) scope.safe('deprecated', 'It is now deprecated.', 'deprecated');
  compareSecurity(
    scope,
    { alternatives: was.security, schemes: models.old.securitySchemes },
    { alternatives: is.security, schemes: models.new.securitySchemes },
  );
  compareParameters(scope, was.parameters, is.parameters, (parameter, age) =>
    identityOf(parameter, age === 'old' ? was : is),
  );
  compareBodies(scope, was.body, is.body);
  compareResponses(scope.reversed(), was.responses, is.responses);
  compareLimits(scope, was.limits ?? {}, is.limits ?? {});

  if (was.websocket && is.websocket) {
    scope.within('message from the client', is).schemas(was.websocket.receive, is.websocket.receive);
    scope.within('message to the client', is).reversed().schemas(was.websocket.send, is.websocket.send);
  } else if (was.websocket || is.websocket) {
    scope.breaking('websocket-changed', `It is ${is.websocket ? 'now' : 'no longer'} a WebSocket.`, 'x-websocket');
  }
}

function identityOf(parameter: Parameter, { path }: Operation): string {
  const position = [...path.matchAll(PLACEHOLDER)].findIndex(([, name]) => name === parameter.name);
  return parameter.in === 'path' && position >= 0 ? `placeholder ${position}` : nameOf(parameter);
}

function compareLimits(scope: Scope, old: Partial<Limits>, current: Partial<Limits>): void {
  for (const [name, usual] of Object.entries(DEFAULT_LIMITS) as [keyof Limits, number][]) {
    const [was, is] = [old[name] ?? usual, current[name] ?? usual];
    const message = transition(`The limit ${name}`, String(was), String(is));
    // `errors` bounds a list in the answer, and refuses nothing.
    if (is < was && name !== 'errors') scope.tightened('limit-changed', message, 'x-limits');
    else if (is !== was) scope.safe('limit-changed', message, 'x-limits');
  }
}
