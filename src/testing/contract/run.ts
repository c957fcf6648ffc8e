import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Model, Operation } from '../../contract/model.js';
import { didYouMean } from '../../contract/suggest.js';
import { responseFor } from '../../http/responses.js';
import type { Format } from '../../schema/rules.js';
import { SampleError } from '../../schema/sample/sampler.js';
import { succeeded } from './checks.js';
import { exercise } from './exercise.js';
import { Explorer } from './explorer.js';
import { junitOf } from './junit.js';
import type { ContractReport, ContractTestOptions, OperationReport } from './options.js';
import { reportText } from './report-text.js';
import { Session } from './session.js';
import { sendableMedia } from './slots.js';
import type { Target } from './target.js';

export interface Subject {
  model: Model;
  target: Target;
  formats?: Record<string, Format> | undefined;
  /** The operations that are known to have no handler. */
  unimplemented?: string[];
}

/** An option that names something the contract lacks. */
export class OptionError extends Error {
  override name = 'OptionError';
}

/** A misspelt name would otherwise test less than was meant, and pass. */
function checkNames({ operations, securitySchemes }: Model, options: ContractTestOptions): void {
  const { only = [], skip = [], prepare = {}, mayRefuse = {}, auth = {} } = options;
  const demand = (names: string[], known: string[], noun: string): void => {
    const stranger = names.find((name) => !known.includes(name));
    if (stranger === undefined) return;
    const advice = didYouMean(stranger, known, 'Check its spelling.');
    throw new OptionError(`The contract has no ${noun} ${stranger}. ${advice}`);
  };
  demand(
    [...only, ...skip, ...Object.keys(prepare), ...Object.keys(mayRefuse)],
    operations.map(({ id }) => id),
    'operation',
  );
  demand(Object.keys(auth), Object.keys(securitySchemes), 'security scheme');
}

export function reasonToSkip({ target, options }: Session, operation: Operation): string | undefined {
  if (options.skip?.includes(operation.id)) return 'as asked';
  if (operation.shadowedBy !== undefined) return `its route is that of ${operation.shadowedBy}`;
  if (operation.body?.required && sendableMedia(operation).length === 0) {
    const [{ type } = { type: '' }] = operation.body.content;
    return ['GET', 'HEAD'].includes(operation.method)
      ? `a ${operation.method} cannot carry a body`
      : `give ${type} an example`;
  }
  return target.refuses(operation.method);
}

const RANKS = new Map(Object.entries({ POST: 0, PUT: 1, PATCH: 1, DELETE: 3 }));

/** Writes come first, so that there is something to read, and deletions last. */
const rankOf = ({ method }: Operation): number => RANKS.get(method) ?? 2;

function reportOn(
  session: Session,
  operation: Operation,
  outcome?: { skipped?: string; seconds: number },
): OperationReport {
  const { id, method, path, responses } = operation;
  const { statuses, failures } = session.tally(operation);
  const seen = Object.keys(statuses).map(Number);
  const unreached = Object.keys(responses).filter(
    (key) => !seen.some((status) => responseFor(operation, status) === responses[key]),
  );
  const reached = seen.some((status) => succeeded(operation, status));
  return { id, method, path, statuses, unreached, reached, failures: [...failures.values()], seconds: 0, ...outcome };
}

async function testOperation(explorer: Explorer, operation: Operation): Promise<string | undefined> {
  const skipped = explorer.session.gone ? 'the server had gone' : reasonToSkip(explorer.session, operation);
  try {
    if (skipped === undefined) await exercise(explorer, operation);
    return skipped;
  } catch (error) {
    if (error instanceof SampleError) return error.message;
    throw error;
  }
}

export async function runContractTests(subject: Subject, options: ContractTestOptions): Promise<ContractReport> {
  const { model, target, formats, unimplemented = [] } = subject;
  checkNames(model, options);
  const session = new Session(model, target, options, formats);
  const explorer = new Explorer(session, (operation) => reasonToSkip(session, operation) === undefined);
  const chosen = model.operations.filter(({ id }) => options.only?.includes(id) ?? true);
  for (const operation of chosen.filter(({ id }) => unimplemented.includes(id) && !options.skip?.includes(id))) {
    await session.fail(operation, { check: 'unimplemented', key: '', message: 'It has no handler. Write one.' }, []);
    session.tally(operation).abandoned = true;
  }

  const outcomes = new Map<Operation, { skipped?: string; seconds: number }>();
  try {
    for (const operation of chosen.toSorted((left, right) => rankOf(left) - rankOf(right))) {
      const { id, method, path } = operation;
      options.onProgress?.({ operation: { id, method, path }, done: outcomes.size, total: chosen.length });
      const started = performance.now();
      const skipped = await testOperation(explorer, operation);
      outcomes.set(operation, {
        ...(skipped !== undefined && { skipped }),
        seconds: (performance.now() - started) / 1000,
      });
    }
  } finally {
    await target.close();
  }

  const operations = model.operations
    .filter((operation) => outcomes.has(operation) || session.tally(operation).failures.size > 0)
    .map((operation) => reportOn(session, operation, outcomes.get(operation)));
  const passed = operations.every(({ failures }) => failures.length === 0);
  const report = { title: model.title, seed: options.seed ?? 1, passed, requests: session.requests, operations };
  if (options.junit !== undefined) {
    await mkdir(dirname(options.junit), { recursive: true });
    await writeFile(options.junit, junitOf(report));
  }
  return { ...report, text: reportText(report) };
}
