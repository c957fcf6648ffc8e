/** Asks a mock for each declared response of each operation, and checks what comes back. */
import type { Model, Operation } from '../../src/contract/model.js';
import { mapValues } from '../../src/contract/record.js';
import { statusFor } from '../../src/mock/samples.js';
import { concreteType } from '../../src/schema/sample/files.js';
import { Random } from '../../src/schema/sample/random.js';
import { SampleError } from '../../src/schema/sample/sampler.js';
import type { Credentials } from '../../src/testing/contract/options.js';
import { validRequest } from '../../src/testing/contract/requests.js';
import { reasonToSkip } from '../../src/testing/contract/run.js';
import type { Session } from '../../src/testing/contract/session.js';
import { withValue } from '../../src/testing/contract/slots.js';

export interface Outcome {
  replies: number;
  /** What a mock got wrong. */
  faults: string[];
  /** What the document makes impossible, with the cause. */
  exceptions: string[];
}

export const anyCredentials = (model: Model): Credentials => mapValues(model.securitySchemes, () => 'mock:mock');

async function askOperation(session: Session, operation: Operation, outcome: Outcome, dynamic: boolean): Promise<void> {
  const plain = validRequest(session.sampler, operation, { random: new Random(operation.id), fullness: 'none' });
  for (const [key, { content }] of Object.entries(operation.responses)) {
    const status = statusFor(operation, key);
    if (status < 200) continue;
    for (const media of content.length > 0 ? content : [undefined]) {
      const accept = media ? concreteType(media.type, media.kind === 'json') : '*/*';
      const request = withValue(plain, ['headers'], {
        ...plain.headers,
        accept,
        prefer: `code=${status}, dynamic=${dynamic}`,
      });
      const { answer, finding } = await session.attempt({ operation, request, intent: 'valid' });
      const wrong = answer?.status === status ? answer.breach?.message : (answer?.excerpt ?? finding?.message);
      const where = `${operation.method} ${operation.path} ${key} ${accept}`;
      const cause = /No value was found[^"]*/.exec(answer?.excerpt ?? '')?.[0];
      if (wrong === undefined) outcome.replies++;
      else if (cause) outcome.exceptions.push(`${where}: ${cause}`);
      else outcome.faults.push(`${where}: ${wrong}`);
    }
  }
}

export async function askEveryReply(session: Session, dynamic: boolean): Promise<Outcome> {
  const outcome: Outcome = { replies: 0, faults: [], exceptions: [] };
  for (const operation of session.model.operations) {
    if (operation.websocket || operation.shadowedBy !== undefined) continue;
    try {
      const reason = reasonToSkip(session, operation);
      if (reason === undefined) await askOperation(session, operation, outcome, dynamic);
      else outcome.exceptions.push(`${operation.method} ${operation.path}: not called: ${reason}`);
    } catch (error) {
      if (!(error instanceof SampleError)) throw error;
      outcome.exceptions.push(`${operation.method} ${operation.path}: ${error.message}`);
    }
  }
  return outcome;
}
