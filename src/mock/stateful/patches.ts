import { isDeepStrictEqual } from 'node:util';
import { getOwn, mapValues } from '../../contract/record.js';
import { HttpError } from '../../runtime/http-error.js';
import { isFields, replaceAt, valueAt } from '../../schema/sample/sites.js';

/** Objects merge, and all else replaces. A null is kept, and dropped later wherever the schema has no room for it. */
function merge(target: unknown, patch: unknown): unknown {
  if (!isFields(target) || !isFields(patch)) return patch;
  return { ...target, ...mapValues(patch, (value, name) => merge(getOwn(target, name), value)) };
}

const locOf = (pointer: unknown): string[] =>
  String(pointer)
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));

function insert(target: unknown, loc: string[], value: unknown): unknown {
  const list = valueAt(target, loc.slice(0, -1));
  if (!Array.isArray(list)) return replaceAt(target, loc, value);
  const index = loc.at(-1) === '-' ? list.length : Number(loc.at(-1));
  return replaceAt(target, loc.slice(0, -1), list.toSpliced(index, 0, value));
}

function applyStep(target: unknown, { op, path, from, value }: Record<string, unknown>): unknown {
  const loc = locOf(path);
  if (op === 'add') return insert(target, loc, value);
  if (op === 'replace' || op === 'remove') return replaceAt(target, loc, op === 'remove' ? undefined : value);
  if (op === 'copy') return insert(target, loc, valueAt(target, locOf(from)));
  if (op === 'move') return insert(replaceAt(target, locOf(from), undefined), loc, valueAt(target, locOf(from)));
  if (op === 'test' && !isDeepStrictEqual(valueAt(target, loc), value)) {
    throw new HttpError(409, `The test of ${String(path)} failed`);
  }
  return target;
}

/** A list is a JSON Patch, and an object a merge patch. */
export function applyPatch(target: unknown, patch: unknown): unknown {
  return Array.isArray(patch) ? patch.filter(isFields).reduce(applyStep, target) : merge(target, patch);
}
