import type { Model, Requirement, SecurityScheme } from '../contract/model.js';
import { getOwn } from '../contract/record.js';
import { transition } from './change.js';
import type { Scope } from './scope.js';

export interface Guard {
  alternatives: Requirement[];
  schemes: Model['securitySchemes'];
}

function carrierOf(scheme: SecurityScheme | undefined): string {
  if (scheme?.type === 'apiKey') return `${scheme.in} ${scheme.name}`;
  if (scheme?.type === 'token') return scheme.scopes ? 'OAuth token' : `${scheme.prefix.toLowerCase()} token`;
  return scheme?.type ?? 'unknown';
}

/** A scheme counts as renamed if neither document knows the other's name for it, and it travels the same way. */
function isSameScheme(left: Guard, leftName: string, right: Guard, rightName: string): boolean {
  const isRenamed = !Object.hasOwn(right.schemes, leftName) && !Object.hasOwn(left.schemes, rightName);
  const [ours, theirs] = [getOwn(left.schemes, leftName), getOwn(right.schemes, rightName)];
  return (leftName === rightName || isRenamed) && carrierOf(ours) === carrierOf(theirs);
}

function alternativesOf({ alternatives }: Guard): Requirement[] {
  return alternatives.length > 0 ? alternatives : [{}];
}

/** Whether everyone who gets past one guard gets past the other. */
function passes(held: Guard, asked: Guard): boolean {
  const meets = (credentials: Requirement, requirement: Requirement): boolean =>
    Object.entries(requirement).every(([name, scopes]) =>
      Object.entries(credentials).some(
        ([heldName, granted]) =>
          isSameScheme(held, heldName, asked, name) && scopes.every((scope) => granted.includes(scope)),
      ),
    );
  return alternativesOf(held).every((credentials) => alternativesOf(asked).some((it) => meets(credentials, it)));
}

function describe(guard: Guard): string {
  const describeScheme = ([name, scopes]: [string, string[]]): string =>
    `${name} (${[carrierOf(getOwn(guard.schemes, name)), ...scopes].join(', ')})`;
  return alternativesOf(guard)
    .map((requirement) => Object.entries(requirement).map(describeScheme).join(' and ') || 'none')
    .join(' or ');
}

export function compareSecurity(scope: Scope, was: Guard, is: Guard): void {
  const [tighter, looser] = [!passes(was, is), !passes(is, was)];
  const message = transition('Security', describe(was), describe(is));
  if (tighter && looser) scope.breaking('security-changed', message, 'security');
  else if (tighter) scope.tightened('security-changed', message, 'security');
  else if (looser) scope.loosened('security-changed', message, 'security');
}
