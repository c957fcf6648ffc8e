import { statSync } from 'node:fs';
import { UsageError } from './command.js';

const DEFAULT_SPEC = 'openapi/openapi.yaml';

/** The document that a `[spec]` argument names. One that is not there is a wrong call rather than a finding. */
export function specArgument(given: string | undefined): string {
  const path = given ?? DEFAULT_SPEC;
  if (/^https?:\/\//i.test(path)) throw new UsageError(`${path} is a URL. Save the document, and name the file.`);
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.isDirectory()) throw new UsageError(`${path} is a folder. Name the document's main file.`);
  if (found) return path;
  throw new UsageError(
    given === undefined
      ? `There is no ${DEFAULT_SPEC} here. Name your document, or start a project with \`keelson init\`.`
      : `There is no file at ${path}.`,
  );
}
