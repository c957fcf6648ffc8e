/** Requests at the edge of the contract, and requests with exactly one fault. */
import type { Media, Operation } from '../../contract/model.js';
import { type Edit, editsOf } from '../../schema/sample/edits.js';
import type { Random } from '../../schema/sample/random.js';
import type { Sampler } from '../../schema/sample/sampler.js';
import { isFields, sitesOf, valueAt } from '../../schema/sample/sites.js';
import type { TestRequest } from './options.js';
import { faultsOf, slotValue, validRequest } from './requests.js';
import { type Slot, slotsOf, travels, valueIn, withValue } from './slots.js';

export interface Variation extends Edit {
  valid: boolean;
  slot: Slot;
  /** The request that the edit was found on, before the edit. */
  base: TestRequest;
}

const LONGEST_IN_BODY = 10_000;
/** Servers limit the length of a URL and of headers. */
const LONGEST_IN_HEAD = 600;
const MOST_SITES = 150;

/** What a server might take the same text for. */
function readingsOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return [value, ...value];
  if (value === undefined || isFields(value)) return [value];
  const text = String(value);
  const flags = /^(true|false|1|0|yes|no|on|off)$/i.test(text) ? [true, false] : [];
  const scalars = [value, text, ...flags, ...(Number.isNaN(Number(text)) ? [] : [Number(text)])];
  return [...scalars, ...scalars.map((scalar) => [scalar])];
}

/** Whether the edited request is valid, has one fault, or is of no use: unsendable, ambiguous or faulty twice. */
export function verdictOn(
  sampler: Sampler,
  operation: Operation,
  base: TestRequest,
  slot: Slot,
  edit: Edit,
): boolean | undefined {
  const before = valueAt(base, edit.loc);
  if (valueAt(base, edit.loc.slice(0, -1)) === undefined) return undefined;
  const request = withValue(base, edit.loc, edit.value);
  const value = valueIn(request, slot);
  if (value !== undefined && !travels(slot, value)) return undefined;
  const faults = faultsOf(sampler, operation, request);
  if (faults.length !== 1) return faults.length === 0 ? true : undefined;
  if (!slot.textual || value === undefined) return false;
  // In text, a scalar in place of an object, or a stray field of one, is only an unknown parameter.
  if ((isFields(before) && edit.value !== undefined) || (before === undefined && slot.parameter)) return undefined;
  const refused = (reading: unknown): boolean =>
    !sampler.judge.accepts(slot.schema, valueIn(withValue(base, edit.loc, reading), slot), 'request');
  return readingsOf(edit.value).every(refused) ? false : undefined;
}

function slotEdits(sampler: Sampler, slot: Slot, value: unknown, random: Random): Edit[] {
  const missing =
    slot.parameter?.in === 'path' || !slot.required ? [] : [{ loc: [], description: 'missing', value: undefined }];
  if (slot.media?.kind === 'binary' || slot.media?.kind === 'custom') return [];
  const editor = { sampler, random, longestText: slot.media ? LONGEST_IN_BODY : LONGEST_IN_HEAD };
  const sites = sitesOf(sampler.viewpoint('request'), slot.schema, value).slice(0, MOST_SITES);
  return [...missing, ...sites.flatMap((site) => editsOf(editor, site))];
}

/** At most `most` of each kind. Each leaves out every optional parameter but the one that it is about. */
export function variationsOf(
  sampler: Sampler,
  operation: Operation,
  media: Media | undefined,
  random: Random,
  most: number,
): Variation[] {
  const lean = validRequest(sampler, operation, { random, fullness: 'none', media });
  const candidates = slotsOf(operation, lean.contentType).flatMap((slot) => {
    const value = slotValue(sampler, slot, { random, fullness: 'all' });
    if (value === undefined) return [];
    const base = withValue(lean, slot.loc, value);
    return slotEdits(sampler, slot, value, random).map((edit) => ({
      ...edit,
      loc: [...slot.loc, ...edit.loc],
      slot,
      base,
    }));
  });
  const found: Variation[] = [];
  const counts = { true: 0, false: 0 };
  for (const candidate of candidates.length > most ? random.shuffle(candidates).slice(0, most * 4) : candidates) {
    if (counts.true >= most && counts.false >= most) break;
    const valid = verdictOn(sampler, operation, candidate.base, candidate.slot, candidate);
    if (valid !== undefined && counts[`${valid}`]++ < most) found.push({ ...candidate, valid });
  }
  return found;
}
