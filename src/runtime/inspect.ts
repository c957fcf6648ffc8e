import type { Model } from '../contract/model.js';
import type { Format } from '../schema/rules.js';
import type { App } from './options.js';

/** What the tools may know of an app, and users may not rely on. */
export interface Inspection {
  model: Model;
  basePath: string;
  /** The ids of the operations without a handler. */
  unimplemented: string[];
  formats: Record<string, Format> | undefined;
}

const inspections = new WeakMap<object, Inspection>();

export function register(app: App, inspection: Inspection): void {
  inspections.set(app, inspection);
}

export function inspect(app: object): Inspection {
  const inspection = inspections.get(app);
  if (!inspection) throw new TypeError('This is not an app. Pass what `await createApp(...)` gives.');
  return inspection;
}
