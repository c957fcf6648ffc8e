import type { Limits, Requirement } from '../contract/model.js';
import { setOwn } from '../contract/record.js';
import type { Extract } from './credentials.js';
import type { HandlerRequest } from './handler-request.js';
import { HttpError } from './http-error.js';
import { isThenable, type Scope } from './scope.js';
import type { Injected } from './wiring.js';

/** Fills in `request.auth`, or throws the 401 or 403. */
export type Authenticate = (request: HandlerRequest, scope: Scope, limits: Limits) => Promise<void>;

export interface Scheme {
  extract: Extract;
  /** Without one, as for a mocked operation, any well-formed credential has every scope. */
  verifier: Injected | undefined;
}

interface Grant {
  user: unknown;
  scopes?: unknown;
}

function grantOf(result: unknown): Grant | null {
  const user = (result as Grant | null | undefined)?.user;
  return user === undefined || user === null || user === false ? null : (result as Grant);
}

const isRefusal = (error: unknown): error is HttpError =>
  error instanceof HttpError && (error.status === 401 || error.status === 403);

/**
 * Tries the alternatives in order, and asks each verifier at most once. Where signing in is optional, a credential that
 * was sent and failed is still refused: its sender should not be served as a stranger without being told.
 */
export function authenticator(requirements: Requirement[], schemeOf: (name: string) => Scheme): Authenticate {
  const alternatives = requirements
    .map((requirement) => Object.entries(requirement).map(([name, scopes]) => ({ name, scopes, ...schemeOf(name) })))
    .filter((alternative) => alternative.length > 0);
  const isOptional = alternatives.length < requirements.length;

  return async (request, scope, limits) => {
    const grants = alternatives.length > 1 ? new Map<string, Grant | null>() : undefined;
    let refusal: HttpError | undefined;
    let forbidden: HttpError | undefined;
    for (const alternative of alternatives) {
      const credentials = alternative.map(({ extract }) => extract(request.raw, limits));
      if (credentials.includes(undefined)) continue;
      const auth = {};
      let lacking: string[] | undefined;
      let passed = 0;
      for (const { name, scopes, verifier } of alternative) {
        const credential = credentials[passed];
        let grant = credential ? (verifier ? grants?.get(name) : { user: {} }) : null;
        if (grant === undefined && verifier) {
          try {
            const context = scope.contextOf(verifier.needs);
            const result = verifier.run(credential, context instanceof Promise ? await context : context);
            grant = grantOf(isThenable(result) ? await result : result);
          } catch (error) {
            if (!isRefusal(error)) throw error;
            refusal ??= error;
          }
          grants?.set(name, grant ?? null);
        }
        if (!grant) break;
        const granted = Array.isArray(grant.scopes) ? grant.scopes : [];
        if (verifier && !scopes.every((needed) => granted.includes(needed))) lacking = scopes;
        setOwn(auth, name, grant.user);
        passed++;
      }
      if (passed < alternative.length) refusal ??= new HttpError(401, 'Invalid credentials');
      else if (lacking) forbidden ??= new HttpError(403, `Not enough permissions. Needed: ${lacking.join(', ')}`);
      else {
        request.auth = auth;
        return;
      }
    }
    const error = forbidden ?? refusal ?? (isOptional ? undefined : new HttpError(401, 'Not authenticated'));
    if (error) throw error;
  };
}
