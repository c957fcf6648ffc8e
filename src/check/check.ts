import type { Diagnostic } from '../contract/diagnostic.js';
import { type ContractSource, type LoadOptions, readContract } from '../contract/load.js';
import { checkClosedParts } from './closed-parts.js';
import { checkKeys } from './keys.js';
import { checkSamples } from './samples.js';
import { checkStatuses } from './statuses.js';
import { checkStructure } from './structure.js';

/** Every fault of a document: those that a load finds, and the warnings that would make each start slow. */
export async function checkContract(source: ContractSource, options: LoadOptions = {}): Promise<Diagnostic[]> {
  const { findings, result } = await readContract(source, options);
  if (result) {
    const { document, version, model } = result;
    checkKeys(document, version, findings);
    await checkStructure(document, version, findings);
    checkSamples(model, findings);
    checkClosedParts(model, findings);
    checkStatuses(model, findings);
  }
  return findings.list();
}
