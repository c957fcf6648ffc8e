import type { Operation, Response } from '../contract/model.js';
import { compareContent } from './content.js';
import { compareParameters } from './parameters.js';
import type { Scope } from './scope.js';

type Responses = Operation['responses'];

function isSuccess(status: string): boolean {
  return /^[123]/.test(status);
}

/** `default` describes errors, so it stands in for a success only where there is no other. */
function coverOf(responses: Responses, status: string): Response | undefined {
  const mayFallBack = !isSuccess(status) || !Object.keys(responses).some(isSuccess);
  return responses[status] ?? responses[`${status[0]}XX`] ?? (mayFallBack ? responses.default : undefined);
}

/** A client must be ready for any error, so only a success is a promise, and only a new success is a surprise. */
export function compareResponses(scope: Scope, old: Responses, current: Responses): void {
  for (const [status, was] of Object.entries(old)) {
    const is = coverOf(current, status);
    if (is) compareResponse(scope.within(`${status} response`, is), was, is);
    if (status in current) continue;
    const here = scope.within(undefined, was, 'old');
    const message = `The ${status} response was removed.`;
    const isNarrowed = status.endsWith('XX') && Object.keys(current).some((it) => it[0] === status[0]);
    if (is) here.safe('status-removed', message);
    else if (isSuccess(status) && !isNarrowed) here.breaking('status-removed', message);
    else here.tightened('status-removed', message);
  }
  for (const [status, is] of Object.entries(current).filter(([status]) => !(status in old))) {
    const was = coverOf(old, status);
    const here = scope.within(undefined, is);
    const message = `The ${status} response was added.`;
    if (isSuccess(status) && !was) here.loosened('status-added', message);
    else here.safe('status-added', message);
    if (was) compareResponse(scope.within(`${status} response`, is), was, is);
  }
}

function compareResponse(scope: Scope, was: Response, is: Response): void {
  compareParameters(scope, was.headers, is.headers);
  if (was.content.length === 0 && is.content.length > 0) scope.tightened('body-added', 'A body was added.', 'content');
  else if (was.content.length > 0 && is.content.length === 0) scope.breaking('body-removed', 'The body was removed.');
  else compareContent(scope, was.content, is.content, scope.direction === 'reply');
}
