import { type LoadedContract, loadContract } from '../contract/load.js';
import { applyChanges, changesIn } from './output.js';
import { render } from './render.js';

export interface GenerateOptions {
  /** Compares, and writes nothing. */
  check?: boolean;
  remoteRefs?: boolean;
}

export interface Generated {
  contract: LoadedContract;
  /** The paths of the files that were written, or with `check`, that would have been. */
  changed: string[];
}

/** Writes a document's types, contract and client. Files that are already right are not touched. */
export async function generate(
  spec: string | URL | object,
  outDir: string,
  { check = false, remoteRefs = false }: GenerateOptions = {},
): Promise<Generated> {
  const contract = await loadContract(spec, { remoteRefs });
  const changes = await changesIn(outDir, render(contract));
  if (!check) await applyChanges(outDir, changes);
  return { contract, changed: changes.map(({ path }) => path) };
}
