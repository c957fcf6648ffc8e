/** Reads the files in `mocks/`, and checks them against the contract. */
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isFailure } from '../../contract/bundle/resolver.js';
import { ContractError } from '../../contract/diagnostic.js';
import { Findings } from '../../contract/findings.js';
import { isRecord } from '../../contract/record.js';
import { Files } from '../../contract/source/files.js';
import { childOf, type Place } from '../../contract/source/place.js';
import { didYouMean } from '../../contract/suggest.js';
import { responseFor } from '../../http/responses.js';
import type { Loc } from '../../schema/fault.js';
import type { Sampler } from '../../schema/sample/sampler.js';
import type { Collection } from '../collections.js';
import { chooseMedia } from '../replies.js';
import { FILE_SCHEMA, FILE_VERSION, type MockFile } from './file-format.js';
import { checkParents, type Report, readSeeds, type SeededCollection } from './seeds.js';
import { defaultSettings, type Latency, type MockSettings } from './settings.js';

const KEYS = ['version', 'seed', 'generate', 'latency', 'operations', 'collections', 'error', 'status', 'rate', 'body'];

/** Absolute paths, in the order of their names. */
export function mockFilesIn(folder: string | undefined): string[] {
  if (folder === undefined) return [];
  try {
    const names = readdirSync(folder).filter((name) => /^[^.].*\.(ya?ml|json)$/i.test(name));
    return names.sort().map((name) => resolve(join(folder, name)));
  } catch (error) {
    if (isRecord(error) && (error.code === 'ENOENT' || error.code === 'ENOTDIR')) return [];
    throw error;
  }
}

function reporterFor(findings: Findings, root: Place): Report {
  return (loc, message, part) => {
    const place = loc.reduce((outer, step) => childOf(outer, String(step)) ?? outer, root);
    findings.reportAt('bad-mock', place, message, part);
  };
}

function hasShape(file: unknown, sampler: Sampler, report: Report): file is MockFile {
  const version = isRecord(file) ? file.version : undefined;
  if (version !== FILE_VERSION) {
    const newer = typeof version === 'number' && version > FILE_VERSION;
    const advice = newer
      ? `This file has version ${version}. Upgrade Keelson to read it.`
      : 'A mock file starts with `version: 1`.';
    report(['version'], advice);
    return false;
  }
  const faults = sampler.judge.faults(FILE_SCHEMA, file, 'reply');
  for (const { type, loc, msg } of faults) {
    const key = String(loc.at(-1));
    if (type !== 'extra_forbidden') report(loc, `${key}: ${msg}.`);
    else report(loc, `There is no setting ${key} here. ${didYouMean(key, KEYS, 'Remove it.')}`, 'key');
  }
  return faults.length === 0;
}

function latencyOf(given: MockFile['latency'], loc: Loc, report: Report): Latency | undefined {
  const latency = typeof given === 'number' ? { min: given, max: given } : given;
  if (latency && latency.min > latency.max) report(loc, 'The latency has its min above its max. Swap them.');
  return latency;
}

function readOperations(file: MockFile, settings: MockSettings, { model, judge }: Sampler, report: Report): void {
  for (const [id, { latency, error }] of Object.entries(file.operations ?? {})) {
    const loc = ['operations', id];
    const operation = model.operations.find((each) => each.id === id);
    if (!operation) {
      const advice = didYouMean(
        id,
        model.operations.map((each) => each.id),
        'Use an operationId.',
      );
      report(loc, `The contract has no operation ${id}. ${advice}`, 'key');
      continue;
    }
    if (settings.operations.has(id)) report(loc, `Another file has settings for ${id} too. Keep them in one.`, 'key');
    settings.operations.set(id, {
      latency: latencyOf(latency, [...loc, 'latency'], report),
      error: error && { rate: 1, ...error },
    });
    if (!error) continue;
    const response = responseFor(operation, error.status);
    const media = chooseMedia(response?.content ?? [], '');
    if (!response) {
      const declared = Object.keys(operation.responses).join(', ');
      report(
        [...loc, 'error', 'status'],
        `${id} does not declare ${error.status}. Use one of ${declared}, or declare it.`,
      );
    } else if (error.body !== undefined && media?.kind !== 'json') {
      report([...loc, 'error', 'body'], `The ${error.status} of ${id} has no JSON body. Remove this.`);
    } else if (error.body !== undefined) {
      for (const fault of judge.faults(media?.schema ?? true, error.body, 'reply', {
        loc: [...loc, 'error', 'body'],
      })) {
        report(fault.loc, `${fault.loc.slice(3).join('.')}: ${fault.msg}.`);
      }
    }
  }
}

/** Throws a `ContractError` with every fault, each at its file and line. */
export async function readMockFiles(
  folder: string | undefined,
  sampler: Sampler,
  collections: Collection[],
): Promise<MockSettings> {
  const findings = new Findings();
  const files = new Files(findings);
  const settings = defaultSettings();
  const given = new Set<string>();
  const seeded: SeededCollection[] = [];
  for (const path of mockFilesIn(folder)) {
    const root = await files.open(pathToFileURL(path));
    if (isFailure(root)) {
      if (root.message !== undefined) findings.reportAt(root.code, undefined, root.message);
      continue;
    }
    const [file, report] = [root.value, reporterFor(findings, root)];
    if (!hasShape(file, sampler, report)) continue;
    for (const key of ['seed', 'generate', 'latency'].filter((each) => each in file)) {
      if (given.has(key)) report([key], `Another file sets ${key} too. Keep it in one.`, 'key');
      given.add(key);
    }
    settings.seed = file.seed ?? settings.seed;
    settings.generate = file.generate ?? settings.generate;
    settings.latency = latencyOf(file.latency, ['latency'], report) ?? settings.latency;
    readOperations(file, settings, sampler, report);
    seeded.push(...readSeeds(file, settings, sampler, collections, report));
  }
  if (!findings.hasErrors) checkParents(seeded, settings, sampler, collections);
  if (findings.hasErrors) throw new ContractError(findings.list());
  return settings;
}
