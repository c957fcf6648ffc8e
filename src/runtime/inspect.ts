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

const causes = new WeakMap<Response, unknown>();

export function withCause(response: Response, cause: unknown): Response {
  if (cause !== undefined) causes.set(response, cause);
  return response;
}

/** The error behind an answer of `app.fetch`. A 500 reveals nothing, but whoever tests the app needs to know. */
export function causeOf(response: Response): unknown {
  return causes.get(response);
}
