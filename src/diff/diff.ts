import type { LoadedContract } from '../contract/load.js';
import { type Age, type Change, type Origin, reasonFor } from './change.js';
import { compareOperations, compareWebhooks } from './operations.js';
import { remember } from './remember.js';
import { needsOf } from './schemas/needs.js';
import { Prover } from './schemas/prover.js';
import { Side } from './schemas/shape.js';
import { type Comparison, type Finding, Scope } from './scope.js';

export type Version = Pick<LoadedContract, 'model' | 'locate'>;

/** Every change from one version of a document to the next that a client could notice, the breaking ones first. */
export function diffContracts(old: Version, current: Version): Change[] {
  const models = { old: old.model, new: current.model };
  const comparison: Comparison = {
    old: new Side('old', models.old),
    new: new Side('new', models.new),
    prover: new Prover(needsOf),
    findings: [],
  };
  if (models.old.bigint !== models.new.bigint) {
    const message = `x-bigint was switched ${models.new.bigint ? 'on' : 'off'}.`;
    new Scope(comparison).within(undefined, models.new).breaking('bigint-changed', message, 'x-bigint');
  }
  compareOperations(comparison, models);
  compareWebhooks(comparison, models);
  return group(comparison.findings, { old, new: current });
}

function placeOf({ origin, around }: Finding, versions: Record<Age, Version>): Change['place'] {
  const origins: Origin[] = origin ? [origin, ...around] : around;
  for (const { age, node, key } of origins) {
    const position = versions[age].locate(node, key);
    if (position) return { document: age, ...position };
  }
  return undefined;
}

function group(findings: Finding[], versions: Record<Age, Version>): Change[] {
  const changes = new Map<string, Change>();
  for (const finding of findings) {
    const { breaking, code, message, direction, operation, at } = finding;
    const place = placeOf(finding, versions);
    const change = {
      breaking,
      code,
      message,
      ...(breaking && { reason: reasonFor(code, direction) }),
      ...(place && { place }),
    };
    const { uses } = remember(changes, JSON.stringify(change), () => ({ ...change, uses: [] }));
    if (operation !== undefined) uses.push({ operation, at });
  }
  return [...changes.values()].sort((left, right) => Number(right.breaking) - Number(left.breaking));
}
