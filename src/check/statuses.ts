import type { Findings } from '../contract/findings.js';
import type { Model, Operation, Parameter } from '../contract/model.js';
import { invalidStatusOf, responseFor } from '../http/responses.js';
import { partsOf } from '../schema/structure.js';

const harmless = new Set(['$ref', 'allOf', 'title', 'description', 'deprecated', 'default', 'examples']);

/** Any text will do for a plain string, and a request without its path parameter is not this operation's. */
function canBeInvalid(model: Model, { in: location, required, schema, media }: Parameter): boolean {
  if ((required && location !== 'path') || media || schema === false) return true;
  return partsOf(model.schemas, schema).some((part) =>
    Object.keys(part).some((key) => (key === 'type' ? !part.type?.includes('string') : !harmless.has(key))),
  );
}

/** The refusals that Keelson itself can send for an operation, each with its cause. */
function refusalsOf(model: Model, operation: Operation): [status: number, cause: string][] {
  const { security, body, parameters } = operation;
  const isGuarded = security.length > 0 && security.every((requirement) => Object.keys(requirement).length > 0);
  const hasScopes = security.some((requirement) => Object.values(requirement).some((scopes) => scopes.length > 0));
  const candidates: [applies: boolean, status: number, cause: string][] = [
    [isGuarded, 401, 'no or bad credentials'],
    [isGuarded && hasScopes, 403, 'too few scopes'],
    [body !== undefined, 413, 'a body over the limit'],
    [body?.content.every(({ type }) => type !== '*/*') === true, 415, 'another media type'],
    [
      body !== undefined || parameters.some((each) => canBeInvalid(model, each)),
      invalidStatusOf(operation),
      'invalid input',
    ],
  ];
  return candidates.flatMap(([applies, status, cause]) => (applies ? [[status, cause]] : []));
}

/** Warns of statuses that clients will meet and that the document does not mention. */
export function checkStatuses(model: Model, findings: Findings): void {
  for (const operation of model.operations) {
    const undeclared = refusalsOf(model, operation).filter(([status]) => !responseFor(operation, status));
    if (undeclared.length === 0) continue;
    const list = undeclared.map(([status, cause]) => `${status} (${cause})`).join(', ');
    const message = `Keelson can answer ${operation.id} with ${list}. Declare ${undeclared.length > 1 ? 'them' : 'it'}, or a 4XX response.`;
    findings.report('undeclared-status', operation, 'responses', message);
  }
}
