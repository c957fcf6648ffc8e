import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Bundler } from './bundle/bundler.js';
import { isFailure, Resolver } from './bundle/resolver.js';
import { expandedSize, valueLimit } from './bundle/size.js';
import { convertSwagger } from './bundle/swagger.js';
import { readVersion, type Version, writeVersions } from './bundle/version.js';
import type { OpenContract } from './contract.js';
import { ContractError, type Diagnostic, type Position } from './diagnostic.js';
import { Findings } from './findings.js';
import type { Model } from './model.js';
import { buildModel } from './normalise/build-model.js';
import { Files, type ReadFile } from './source/files.js';
import type { Place } from './source/place.js';
import { SourceFile } from './source/source-file.js';

/** The path or URL of a document, or a document. */
export type ContractSource = string | URL | object;

export interface LoadOptions {
  /** Fetches `$ref`s to `http:` and `https:` addresses. */
  remoteRefs?: boolean;
  /** Reads files from somewhere other than the disk, such as a Git commit. */
  readFile?: ReadFile;
}

export interface LoadedContract extends OpenContract {
  warnings: Diagnostic[];
  /** The absolute path of each file that was read. */
  files: string[];
  /** Where an object of the model, or the value under one of its keys, was written. */
  locate(modelNode: object, key?: string): Position | undefined;
}

/** As much as could be made of a document, whatever its faults. */
export interface Reading {
  findings: Findings;
  files: string[];
  result?: { version: Version; document: Record<string, unknown>; model: Model };
}

async function openRoot(source: ContractSource, files: Files, findings: Findings): Promise<Place | undefined> {
  if (typeof source !== 'string' && !(source instanceof URL)) {
    // The name is never opened. It makes references to files relative to the working directory.
    const url = pathToFileURL(join(process.cwd(), '(document)'));
    return { file: new SourceFile(url.href, 'the document'), value: source };
  }
  const isUrl = source instanceof URL || (/^(https?|file):\/\//.test(source) && URL.canParse(source));
  const root = await files.open(isUrl ? new URL(source) : pathToFileURL(source));
  if (!isFailure(root)) return root;
  if (root.message !== undefined) findings.reportAt(root.code, undefined, root.message);
  return undefined;
}

/** Like `loadContract`, but goes on past errors, so that `keelson check` can add its own findings to them. */
export async function readContract(source: ContractSource, options: LoadOptions = {}): Promise<Reading> {
  const findings = new Findings();
  const files = new Files(findings, options.readFile);
  const reading = { findings, files: files.paths };
  const root = await openRoot(source, files, findings);
  const version = root && readVersion(root, findings);
  if (!root || !version) return reading;

  const resolver = new Resolver(root, files, findings, options.remoteRefs === true);
  const isSwagger = version === '2.0';
  const shareSchemas = root.value === source && expandedSize(source) > valueLimit / 10;
  const bundle = await new Bundler(resolver, findings, { isSwagger, shareSchemas }).bundle(root);
  if (!bundle) return reading;
  writeVersions(bundle, version, findings);
  const document = isSwagger ? await convertSwagger(bundle, findings) : bundle;
  if (!document) return reading;
  return { ...reading, result: { version, document, model: buildModel(document, version, findings) } };
}

/** Reads a document of any version, in one file or many. Throws a `ContractError` that holds all of its errors. */
export async function loadContract(source: ContractSource, options: LoadOptions = {}): Promise<LoadedContract> {
  const { findings, files, result } = await readContract(source, options);
  if (!result || findings.hasErrors) throw new ContractError(findings.list(), files);
  return {
    model: result.model,
    document: () => JSON.parse(JSON.stringify(result.document)),
    warnings: findings.list(),
    files,
    locate: (modelNode, key) => findings.locate(modelNode, key),
  };
}
