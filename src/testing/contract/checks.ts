/** What must hold of the answer to one request. */
import type { Operation } from '../../contract/model.js';
import { getOwn } from '../../contract/record.js';
import { usualStatus } from '../../mock/samples.js';
import type { CheckName, ContractTestOptions, TestRequest } from './options.js';
import type { Received } from './target.js';

/** What a request is meant to be. A `malformed` one has no body, or one that cannot be read at all. */
export type Intent = 'valid' | 'invalid' | 'malformed' | 'anonymous';

export interface Trial {
  operation: Operation;
  request: TestRequest;
  intent: Intent;
  /** What is special about it, such as `body.name is missing`. */
  about?: string;
}

export interface Finding {
  check: CheckName;
  message: string;
  /** Findings of one operation with the same key are one failure. */
  key: string;
}

export function succeeded(operation: Operation, status: number): boolean {
  return status < 300 || (status < 400 && status === usualStatus(operation));
}

/** Where an operation declares 422, its 400 is for business rules. */
function refusesAsInvalid({ responses }: Operation, status: number): boolean {
  return [405, 415, 422].includes(status) || (status === 400 && !responses[422]);
}

export function findingOf(trial: Trial, answer: Received, { mayRefuse }: ContractTestOptions): Finding | undefined {
  const { operation, request, intent, about } = trial;
  const { status, headers, excerpt, breach } = answer;
  const subject = about ? `A request in which ${about}` : 'A valid request';
  const got = `${subject} got ${status}${excerpt && `: ${excerpt}`}`;
  const finding = (check: CheckName, message: string, key: unknown = status): Finding => ({
    check,
    message,
    key: `${check} ${key}`,
  });

  if (headers.has('x-keelson-mock')) return finding('unimplemented', 'A mock answered. Write its handler.', '');
  if (status === 501) return finding('unimplemented', 'It answered 501. Write its handler.', '');
  if (status >= 500) return finding('server-error', got);
  if (succeeded(operation, status)) {
    if (intent === 'anonymous')
      return finding('credentials-not-required', `A request without credentials got ${status}.`);
    const place = about?.split(' is ')[0];
    if (intent !== 'valid')
      return finding('invalid-accepted', `${subject} got ${status}, and should be refused.`, place);
  }
  if (intent === 'valid' && refusesAsInvalid(operation, status)) {
    const rule = getOwn(mayRefuse, operation.id);
    if (rule !== true && !rule?.(request, { status, body: answer.body })) return finding('valid-refused', got);
  }
  // Few documents declare the refusal of a body that cannot be read, and frameworks word it their own way.
  if (!breach || (intent === 'malformed' && [400, 415, 422].includes(status))) return undefined;
  const message = breach.message.replace(/\s*\n\s*/g, ' ');
  return finding(
    'answer-breaks-contract',
    about ? `${message} (${subject.replace('A', 'For a')}.)` : message,
    `${status} ${breach.part}`,
  );
}
