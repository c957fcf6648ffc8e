/** The requests that one operation is tested with. */
import type { Media, Operation } from '../../contract/model.js';
import { Random } from '../../schema/sample/random.js';
import { bind, isSafe } from './binder.js';
import type { Explorer } from './explorer.js';
import { examplesFor, type Recipe, slotValue, validRequest } from './requests.js';
import { isCredential, sendableMedia, slotsOf, withValue } from './slots.js';
import { type Variation, variationsOf, verdictOn } from './variations.js';

const MOST_EXAMPLES = 20;

const isRefusal = ({ status } = { status: 0 }): boolean => status >= 400 && status < 500;

function* recipes({ sampler, session }: Explorer, operation: Operation, random: Random): Generator<Recipe> {
  const sendable = sendableMedia(operation);
  for (const media of sendable.length > 0 ? sendable : [undefined]) {
    const counts = slotsOf(operation, media?.type).map((slot) => examplesFor(sampler, slot).length);
    for (let example = 0; example < Math.min(MOST_EXAMPLES, Math.max(1, ...counts)); example++) {
      yield { random, media, fullness: 'all', example };
    }
    yield { random, media, fullness: 'none' };
    yield { random, media, fullness: 'all' };
  }
  for (let run = 0; run < (session.options.runs ?? 10); run++) {
    yield { random, media: sendable[run % sendable.length], fullness: 'some' };
  }
}

/** Each variation gets values of its own, or a server could refuse it merely for repeating a unique one. */
async function runVariation(
  explorer: Explorer,
  operation: Operation,
  variation: Variation,
  recipe: Recipe,
): Promise<void> {
  const { sampler, session } = explorer;
  const { slot, loc, value, valid, description } = variation;
  const fresh = withValue(
    validRequest(sampler, operation, recipe),
    slot.loc,
    slotValue(sampler, slot, { ...recipe, fullness: 'all' }),
  );
  const fits = verdictOn(sampler, operation, fresh, slot, variation) === valid;
  const { supply, handBack } = explorer.lend();
  let request = await bind(supply, operation, fits ? fresh : variation.base);
  if (!valid) request = await explorer.prepare(operation, request);
  if (verdictOn(sampler, operation, request, slot, variation) !== valid) return handBack();
  request = withValue(request, loc, value);
  const about = `${loc.join('.')} is ${description}`;
  const intent = loc.length === 1 && value === undefined ? 'malformed' : 'invalid';
  if (valid)
    await explorer.run({ operation, request: await explorer.prepare(operation, request), intent: 'valid', about });
  else if (isRefusal(await session.run({ operation, request, intent, about }))) handBack();
}

function isWorthSending({ session }: Explorer, operation: Operation, { slot, valid }: Variation): boolean {
  // A boundary id, such as 1, would change or delete something that the run did not make.
  if (slot.parameter?.in === 'path') return !valid || isSafe(operation);
  if (isCredential(session.model, operation, slot)) return false;
  // The user's own header would take the place of the edit.
  const given = Object.keys(session.options.headers ?? {}).map((name) => name.toLowerCase());
  return slot.parameter?.in !== 'header' || !given.includes(slot.name);
}

async function runMalformed(
  explorer: Explorer,
  operation: Operation,
  recipe: Recipe,
  media: Media | undefined,
): Promise<void> {
  if (media?.kind !== 'json' || media.schema === true || media.type.includes('*')) return;
  const request = { ...(await explorer.ready(operation, recipe)), body: new Blob(['{"unfinished":']) };
  await explorer.session.run({ operation, request, intent: 'malformed', about: 'the body is not JSON' });
  // Many servers never look at the media type, which is a fault only where the contract says that they do.
  if (!operation.responses[415] || operation.body?.content.some(({ type }) => type.includes('*'))) return;
  const foreign = { ...(await explorer.ready(operation, recipe)), contentType: 'application/x-undeclared' };
  await explorer.session.run({
    operation,
    request: foreign,
    intent: 'malformed',
    about: 'the media type is undeclared',
  });
}

/** Throws a `SampleError` if no valid request can be made. */
export async function exercise(explorer: Explorer, operation: Operation): Promise<void> {
  const { session, sampler } = explorer;
  const { seed = 1, variations = 100 } = session.options;
  const random = new Random(seed, operation.id);
  const stopped = (): boolean => session.gone || session.tally(operation).abandoned;

  for (const recipe of recipes(explorer, operation, random)) {
    if (stopped()) return;
    await explorer.run({ operation, request: await explorer.ready(operation, recipe), intent: 'valid' });
  }
  const [media] = sendableMedia(operation);
  const lean: Recipe = { random, media, fullness: 'none' };
  const { security } = operation;
  if (security.length > 0 && security.every((requirement) => Object.keys(requirement).length > 0)) {
    for (const fullness of ['none', 'all'] as const) {
      const request = await explorer.ready(operation, { ...lean, fullness });
      await session.run({ operation, request, intent: 'anonymous', about: 'there are no credentials' });
    }
  }
  for (const variation of variationsOf(sampler, operation, media, random, variations)) {
    if (stopped()) return;
    if (isWorthSending(explorer, operation, variation)) await runVariation(explorer, operation, variation, lean);
  }
  if (variations > 0) await runMalformed(explorer, operation, lean, media);
}
