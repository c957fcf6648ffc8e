import type { Model } from './model.js';

/** The types that `keelson gen` derives from a document. */
export interface ContractTypes {
  handlers: object;
  security: object;
  validators: object;
  /** What a client sends and gets, by operationId. */
  calls: object;
  tag: string;
}

/** A loaded document, as `keelson gen` stores it. Pass it to `createApp`; its fields are Keelson's own. */
export interface Contract<Types extends ContractTypes = ContractTypes> {
  readonly format: 1;
  /** The model, as JSON. */
  readonly model: string;
  /** The bundled document that the app publishes, as JSON. It is parsed only when someone asks for it. */
  readonly document: string;
  /** Never set: it only carries the types. */
  readonly types?: Types;
}

/** A contract ready for use, whether it came from `gen` or straight from a document. */
export interface OpenContract {
  model: Model;
  /** One self-contained OpenAPI 3.x document, as close to what was written as bundling allows. */
  document(): Record<string, unknown>;
}

/** A document may have a `format` key of its own, but never one without `openapi` or `swagger`. */
export function isContract(spec: object): spec is Contract {
  return 'format' in spec && 'model' in spec && !('openapi' in spec || 'swagger' in spec);
}

export function openContract(contract: Contract): OpenContract {
  if (contract.format !== 1) {
    throw new Error(
      `The generated contract has format ${String(contract.format)}, and this Keelson reads format 1. ` +
        'Upgrade Keelson, or run `keelson gen` again.',
    );
  }
  return { model: JSON.parse(contract.model), document: () => JSON.parse(contract.document) };
}
