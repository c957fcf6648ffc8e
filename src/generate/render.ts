import type { OpenContract } from '../contract/contract.js';
import { clientFile } from './files/client-file.js';
import { contractFile } from './files/contract-file.js';
import { indexFile } from './files/index-file.js';
import { Module } from './files/module.js';
import type { Scope } from './files/operation-parts.js';
import { operationsFile } from './files/operations-file.js';
import { securityFile } from './files/security-file.js';
import { TypeCatalog } from './types/catalog.js';

/** The source of each generated file, by name. */
export function render(contract: OpenContract): Map<string, string> {
  const { model } = contract;
  const catalog = new TypeCatalog(model);
  const scope = (): Scope => ({ model, catalog, module: new Module() });
  const files = new Map([
    ['index.ts', indexFile(scope())],
    ['operations.ts', operationsFile(scope())],
    ['security.ts', securityFile(scope())],
    ['client.ts', clientFile(scope())],
    ['contract.ts', contractFile(contract)],
  ]);
  // Only now is it known which variants the other files use.
  return files.set('schemas.ts', `${catalog.declarations().join('\n\n') || 'export {};'}\n`);
}
