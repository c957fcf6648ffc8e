/** Sends valid requests with real ids, makes the resources that they need, and follows each one's life. */
import type { Operation } from '../../contract/model.js';
import { getOwn } from '../../contract/record.js';
import { outlineOf, placeholdersOf } from '../../mock/collections.js';
import { Random } from '../../schema/sample/random.js';
import { SampleError, type Sampler } from '../../schema/sample/sampler.js';
import { bind, type Supply } from './binder.js';
import { succeeded, type Trial } from './checks.js';
import { type Kind, Ledger, pathValues, type Sighting } from './ledger.js';
import type { TestRequest } from './options.js';
import { copyRequest, type Recipe, validRequest } from './requests.js';
import { secretsIn } from './secrets.js';
import type { Session } from './session.js';
import { withValue } from './slots.js';

const WAYS: Omit<Recipe, 'random'>[] = [
  { fullness: 'all' },
  { fullness: 'none' },
  { fullness: 'all', example: 0 },
  { fullness: 'some' },
];
/** A maker is left alone after this many failures in a row. */
const PATIENCE = 8;
const LIFE_CHECKS = 3;

export class Explorer implements Supply {
  readonly ledger: Ledger;
  readonly sampler: Sampler;
  readonly fixtures: Record<string, unknown>;
  readonly #random: Random;
  readonly #busy = new Set<Kind>();
  readonly #asked = new Set<Operation>();
  readonly #makers = new Map<Operation, { way: number; misses: number }>();
  readonly #lifeChecks = new Map<Operation, number>();

  constructor(
    readonly session: Session,
    readonly isCallable: (operation: Operation) => boolean,
  ) {
    this.ledger = new Ledger(session.model);
    this.sampler = session.sampler;
    this.fixtures = session.options.fixtures ?? {};
    this.#random = new Random(session.options.seed ?? 1, 'resources');
  }

  /** Gives a request to the user's hook. */
  async prepare(operation: Operation, request: TestRequest): Promise<TestRequest> {
    const hook = getOwn(this.session.options.prepare, operation.id);
    if (!hook) return request;
    const copy = copyRequest(request);
    const prepared = (await hook(copy)) ?? copy;
    const generated = secretsIn(request);
    this.session.secrets.add(secretsIn(prepared).filter((secret) => !generated.includes(secret)));
    return prepared;
  }

  async ready(operation: Operation, recipe: Recipe): Promise<TestRequest> {
    return this.prepare(operation, await bind(this, operation, validRequest(this.sampler, operation, recipe)));
  }

  /** Runs a valid trial, and gives the resources that its answer names. */
  async run(trial: Trial): Promise<Sighting[]> {
    const { operation, request } = trial;
    const answer = await this.session.run(trial);
    if (!answer || !succeeded(operation, answer.status)) return [];
    const sightings = this.ledger.learn(operation, request, answer);
    const checked = this.#lifeChecks.get(operation) ?? 0;
    // A 202 promises only that the work will be done.
    if (answer.status === 202 || checked >= LIFE_CHECKS) return sightings;
    this.#lifeChecks.set(operation, checked + 1);
    if (operation.method === 'DELETE')
      await this.#readBack(trial, outlineOf(operation.path), pathValues(operation, request));
    else if (operation.method === 'POST' || operation.method === 'PUT') {
      for (const { kind, values } of sightings) await this.#readBack(trial, kind.outline, values);
    }
    return sightings;
  }

  /** A supply for one request, and a way to hand back what it took, if the request came to nothing. */
  lend(): { supply: Supply; handBack(): void } {
    const { sampler, ledger, fixtures } = this;
    const lent: Sighting[] = [];
    const obtain: Supply['obtain'] = async (kind, fresh) => {
      const values = await this.obtain(kind, fresh);
      if (values && fresh) lent.push({ kind, values });
      return values;
    };
    const handBack = (): void => {
      for (const { kind, values } of lent) kind.spare.push(values);
    };
    return { supply: { sampler, ledger, fixtures, obtain }, handBack };
  }

  async obtain(kind: Kind, fresh: boolean): Promise<unknown[] | undefined> {
    if (fresh && kind.spare.length > 0) return kind.spare.pop();
    if (this.#busy.has(kind) || (!fresh && kind.known.length > 0)) return kind.known.at(-1);
    this.#busy.add(kind);
    try {
      for (const maker of kind.makers.filter(this.isCallable)) {
        const made = await this.#make(maker, kind);
        if (made) return made;
      }
      for (const finder of kind.finders.filter(this.isCallable)) {
        if (kind.known.length > 0 || this.#asked.has(finder)) continue;
        this.#asked.add(finder);
        await this.#call(finder, { fullness: 'none' });
      }
      return kind.known.at(-1);
    } finally {
      this.#busy.delete(kind);
    }
  }

  async #call(operation: Operation, way: Omit<Recipe, 'random'> | undefined): Promise<Sighting[]> {
    try {
      const request = await this.ready(operation, { fullness: 'all', ...way, random: this.#random });
      return await this.run({ operation, request, intent: 'valid' });
    } catch (error) {
      if (error instanceof SampleError) return [];
      throw error;
    }
  }

  /** Keeps to the kind of request that worked last. */
  async #make(maker: Operation, kind: Kind): Promise<unknown[] | undefined> {
    const record = this.#makers.get(maker) ?? { way: 0, misses: 0 };
    this.#makers.set(maker, record);
    for (; record.misses < PATIENCE; record.misses++, record.way++) {
      const made = (await this.#call(maker, WAYS[record.way % WAYS.length])).find((each) => each.kind === kind);
      if (!made) continue;
      record.misses = 0;
      return made.values;
    }
    return undefined;
  }

  async #readBack(cause: Trial, outline: string, values: unknown[]): Promise<void> {
    const reader = this.session.model.operations.find(
      (each) => each.method === 'GET' && outlineOf(each.path) === outline && !each.websocket && this.isCallable(each),
    );
    // What a DELETE without an id empties, such as a basket, is still there to be read.
    if (!reader || !outline.endsWith('{}')) return;
    let request = await this.prepare(
      reader,
      validRequest(this.sampler, reader, { random: this.#random, fullness: 'none' }),
    );
    for (const [index, name] of placeholdersOf(reader.path).entries())
      request = withValue(request, ['path', name], values[index]);
    const trial: Trial = { operation: reader, request, intent: 'valid' };
    const status = (await this.session.run(trial))?.status ?? 0;
    const deleted = cause.operation.method === 'DELETE';
    if (deleted ? status < 200 || status >= 300 : status !== 404 && status !== 410) return;
    const check = deleted ? 'deleted-still-readable' : 'created-not-readable';
    const message = `It reported success, but GET ${reader.path} then answered ${status} for ${values.join(', ')}.`;
    await this.session.fail(cause.operation, { check, key: check, message }, [cause, trial]);
  }
}
