/** Sends trials, and keeps what they find. */
import { Planner } from '../../client/planner.js';
import type { Model, Operation } from '../../contract/model.js';
import type { Format } from '../../schema/rules.js';
import { Sampler } from '../../schema/sample/sampler.js';
import { type AnswerChecker, answerChecker } from '../check-answer.js';
import { type Finding, findingOf, type Trial } from './checks.js';
import { curlLine } from './curl.js';
import { leakIn } from './leaks.js';
import type { ContractTestOptions, Failure } from './options.js';
import { receive } from './receive.js';
import { Secrets, secretsIn } from './secrets.js';
import { shrink } from './shrink.js';
import { visitSocket } from './socket.js';
import type { Received, Target, Wire } from './target.js';
import { type Sender, wireOf } from './wire.js';

export interface Tally {
  statuses: Record<number, number>;
  failures: Map<string, Failure>;
  /** Set once more requests would only cost time. */
  abandoned: boolean;
}

/** The server could not be reached at all. */
export class UnreachableError extends Error {
  override name = 'UnreachableError';
}

const MOST_FAILURES = 8;
/** Later answers of an operation's stream get only a glance, or each would cost the whole wait. */
const FULL_LISTENS = 3;
const UNSHRINKABLE = ['no-answer', 'unimplemented'];

export class Session {
  readonly sampler: Sampler;
  readonly secrets: Secrets;
  readonly planner: Planner;
  requests = 0;
  /** Set when a server that had answered stops listening. */
  gone = false;
  readonly #check: AnswerChecker;
  readonly #tallies = new Map<Operation, Tally>();
  readonly #senders = new Map<Operation, Sender>();

  constructor(
    readonly model: Model,
    public target: Target,
    readonly options: ContractTestOptions,
    formats?: Record<string, Format>,
  ) {
    this.sampler = new Sampler(model, formats);
    this.secrets = new Secrets(model);
    this.secrets.add(secretsIn(options.fixtures));
    this.planner = new Planner(model);
    this.#check = answerChecker(model, formats);
  }

  tally(operation: Operation): Tally {
    const tally = this.#tallies.get(operation) ?? { statuses: {}, failures: new Map(), abandoned: false };
    this.#tallies.set(operation, tally);
    return tally;
  }

  /** Sends a trial, and records its status and any failure, shrunk. `undefined` means that no answer came. */
  async run(trial: Trial): Promise<Received | undefined> {
    const { operation } = trial;
    const tally = this.tally(operation);
    if (tally.abandoned || this.gone) return undefined;
    const { answer, finding } = await this.attempt(trial);
    if (!finding || tally.failures.has(finding.key)) return answer;
    if (UNSHRINKABLE.includes(finding.check)) {
      tally.abandoned = true;
      await this.fail(operation, finding, [trial]);
      return answer;
    }
    let smallest = finding;
    const request = await shrink(this.sampler, operation, trial.request, async (candidate) => {
      const again = this.gone ? undefined : (await this.attempt({ ...trial, request: candidate })).finding;
      if (again?.key === finding.key) smallest = again;
      return again?.key === finding.key;
    });
    await this.fail(operation, smallest, [{ ...trial, request }]);
    return answer;
  }

  async fail(operation: Operation, { check, message, key }: Finding, trials: Trial[]): Promise<void> {
    const tally = this.tally(operation);
    if (tally.failures.has(key)) return;
    const curl: string[] = [];
    for (const trial of trials) {
      const sender = this.secrets.maskSender(await this.#senderOf(trial));
      curl.push(curlLine(await wireOf(this, trial.operation, this.secrets.maskRequest(trial.request), sender)));
    }
    tally.failures.set(key, { check, message: this.secrets.scrub(message), curl });
    tally.abandoned ||= tally.failures.size >= MOST_FAILURES;
  }

  async #senderOf({ operation, intent }: Trial): Promise<Sender> {
    let sender = this.#senders.get(operation);
    if (!sender) {
      const { auth, headers = {} } = this.options;
      const { id, method, path } = operation;
      sender = {
        auth: (typeof auth === 'function' ? await auth({ id, method, path }) : auth) ?? {},
        headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])),
      };
      this.secrets.addSender(sender);
      this.#senders.set(operation, sender);
    }
    return intent === 'anonymous' ? this.secrets.anonymous(sender) : sender;
  }

  /** Sends a trial and judges its answer, but records only the status. */
  async attempt(trial: Trial): Promise<{ answer?: Received; finding: Finding | undefined }> {
    const { operation, request } = trial;
    const { timeoutMs = 10_000 } = this.options;
    const wire = await wireOf(this, operation, request, await this.#senderOf(trial));
    const { statuses } = this.tally(operation);
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(new Error(`none came within ${timeoutMs} ms`)), timeoutMs);
    const late = new Promise<never>((_, reject) => {
      deadline.signal.addEventListener('abort', () => reject(deadline.signal.reason));
    });
    let answer: Received;
    try {
      this.requests++;
      answer = await Promise.race([this.#exchange(operation, wire, deadline.signal), late]);
    } catch (error) {
      return { finding: this.#silence(error) };
    } finally {
      clearTimeout(timer);
    }
    answer.breach ??= leakIn(this.sampler, operation, answer);
    statuses[answer.status] = (statuses[answer.status] ?? 0) + 1;
    return { answer, finding: findingOf(trial, answer, this.options) };
  }

  async #exchange(operation: Operation, wire: Wire, deadline: AbortSignal): Promise<Received> {
    const { target, sampler } = this;
    const { listenMs = 200 } = this.options;
    const { 101: opened = 0, 200: served = 0 } = this.tally(operation).statuses;
    const patience = { deadline, listenMs: opened + served < FULL_LISTENS ? listenMs : Math.ceil(listenMs / 10) };
    const response = operation.websocket
      ? await visitSocket(
          sampler.judge,
          operation.websocket,
          { ...wire, url: await target.socketUrl(wire.url) },
          patience,
        )
      : await target.fetch(wire, deadline);
    return response instanceof Response ? receive(this.#check, operation, response, patience) : response;
  }

  #silence(error: unknown): Finding {
    const code = error instanceof Error && 'code' in error ? String(error.code) : '';
    const cause = (error instanceof Error && error.message) || code || String(error);
    const unreachable = /^E(CONNREFUSED|NOTFOUND|AI_AGAIN|HOSTUNREACH|NETUNREACH|PROTO)$|CERT/.test(code);
    if (unreachable && this.requests === 1) {
      throw new UnreachableError(
        `Nothing answers at ${this.target.baseUrl}: ${cause}. Start the server, or correct the URL.`,
      );
    }
    this.gone ||= unreachable;
    return { check: 'no-answer', key: 'no-answer', message: `There was no whole answer: ${cause}.` };
  }
}
