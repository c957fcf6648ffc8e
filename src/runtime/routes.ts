/** Joins the contract's operations with the app's handlers, verifiers and guards, and refuses what does not fit. */

import type { Model, Operation } from '../contract/model.js';
import { getOwn } from '../contract/record.js';
import { didYouMean } from '../contract/suggest.js';
import { authenticator, type Scheme } from './authenticate.js';
import { challengeOf, extractorOf } from './credentials.js';
import type { Handler } from './exchange.js';
import { HttpError } from './http-error.js';
import { mergeLimits } from './limits.js';
import type { AppOptions } from './options.js';
import type { Provider } from './provider.js';
import type { Route } from './route.js';
import type { Needs, Wiring } from './wiring.js';

export type Options = Omit<AppOptions, 'spec'>;

const notImplemented: Handler = () => {
  throw new HttpError(501);
};

const schemesOf = ({ security }: Operation): string[] => [...new Set(security.flatMap((each) => Object.keys(each)))];

function unknownNames(option: string, given: object | undefined, known: string[], noun: string): string[] {
  const names = new Set(known);
  return Object.keys(given ?? {})
    .filter((name) => !names.has(name))
    .map((name) => `${option}: the contract has no ${noun} named ${name}. ${didYouMean(name, known, 'Remove it.')}`);
}

function notFunctions(option: string, given: object | undefined): string[] {
  return Object.entries(given ?? {})
    .filter(([, value]) => value !== undefined && typeof value !== 'function')
    .map(([name]) => `${option}: ${name} is not a function.`);
}

/** Throws one error that names everything that is missing, unknown or malformed. */
export function checkOptions(model: Model, options: Options): void {
  const { handlers, security, validators, guards, limits, unimplemented = 'error' } = options;
  const { operations } = model;
  const ids = operations.map(({ id }) => id);
  const written = operations.filter(({ id }) => getOwn(handlers, id));
  const unwritten = unimplemented === 'error' ? ids.filter((id) => !getOwn(handlers, id)) : [];
  const unverified = [...new Set(written.flatMap(schemesOf))].filter((name) => !getOwn(security, name));
  const problems = [
    ['error', '501', 'mock'].includes(unimplemented) ? [] : "unimplemented: it is 'error', '501' or 'mock'.",
    unwritten.length > 0
      ? `handlers: there is none for ${unwritten.join(', ')}. Write them, or set unimplemented to '501' or 'mock'.`
      : [],
    unverified.map((name) => {
      const user = written.find((operation) => schemesOf(operation).includes(name));
      return `security: there is no verifier for ${name}, which ${user?.id} needs.`;
    }),
    unknownNames('handlers', handlers, ids, 'operation'),
    unknownNames('security', security, Object.keys(model.securitySchemes), 'security scheme'),
    unknownNames('validators', validators, Object.keys(model.schemas), 'schema'),
    unknownNames(
      'guards.tags',
      guards?.tags,
      operations.flatMap(({ tags }) => tags),
      'tag',
    ),
    unknownNames('limits.operations', limits?.operations, ids, 'operation'),
    Object.keys(guards ?? {})
      .filter((key) => key !== 'app' && key !== 'tags')
      .map((key) => `guards: it holds app and tags, not ${key}.`),
    Object.entries({ handlers, security, validators, middleware: options.middleware }).flatMap(([option, given]) =>
      notFunctions(option, given),
    ),
  ].flat();
  if (problems.length > 0)
    throw new Error(`The app cannot start:\n${problems.map((problem) => `  ${problem}`).join('\n')}`);
}

export function buildRoutes(
  model: Model,
  options: Options,
  wiring: Wiring,
  mock?: (operation: Operation) => Handler,
): Route[] {
  const { handlers, security, guards, limits: { operations: ownLimits, ...appLimits } = {} } = options;
  const guardsOf = (providers: readonly Provider<unknown>[] = [], owner: string): Needs =>
    wiring.needsOf(Object.fromEntries(providers.map((provider, index) => [`guard ${index + 1}`, provider])), owner);
  const appGuards = guardsOf(guards?.app, 'guards.app');
  const sharedLimits = mergeLimits(appLimits);
  const schemes = new Map(
    Object.entries(model.securitySchemes).map(([name, scheme]) => {
      const verifier = getOwn(security, name);
      const known = { extract: extractorOf(scheme), verifier: verifier && wiring.inject(verifier, `security.${name}`) };
      return [name, { ...known, challenge: challengeOf(scheme) }];
    }),
  );

  return model.operations.map((operation) => {
    const { id, method, path, tags } = operation;
    const written = getOwn(handlers, id);
    const isMock = !written && mock !== undefined;
    const used = schemesOf(operation).flatMap((name) => schemes.get(name) ?? []);
    const schemeOf = (name: string): Scheme => {
      const { extract = () => undefined, verifier } = schemes.get(name) ?? {};
      return { extract, verifier: isMock ? undefined : verifier };
    };
    // An operation that only answers 501 has nothing to protect while its verifiers are still to be written.
    const isProtected = used.length > 0 && (isMock || used.every(({ verifier }) => verifier));
    const limits = getOwn(ownLimits, id);
    return {
      operationId: id,
      method,
      path,
      operation,
      bigint: model.bigint,
      limits: (limits ?? operation.limits) ? mergeLimits(appLimits, operation.limits, limits) : sharedLimits,
      authenticate: isProtected ? authenticator(operation.security, schemeOf) : undefined,
      challenge: [...new Set(used.map(({ challenge }) => challenge))].join(', ') || undefined,
      guards: written
        ? [...appGuards, ...tags.flatMap((tag) => guardsOf(getOwn(guards?.tags, tag), `guards.tags.${tag}`))]
        : [],
      handler: wiring.inject(written ?? mock?.(operation) ?? notImplemented, id),
      isMock,
    };
  });
}
