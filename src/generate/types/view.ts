import type { Media } from '../../contract/model.js';

/**
 * Who looks at a value, which decides its type:
 *
 * - `written`: nobody in particular. The schema as it stands.
 * - `input`: a client that sends it. No `readOnly` fields.
 * - `parsed`: a handler that gets it. No `readOnly` fields, and defaults are filled in.
 * - `reply`: a handler that gives it. `writeOnly` fields are not demanded, and a `Date` will do for its text.
 * - `output`: a client that gets it. No `writeOnly` fields.
 */
export type Side = 'written' | 'input' | 'parsed' | 'reply' | 'output';

export interface View {
  side: Side;
  /** Whether `format: binary` is a file, as in a form. In JSON it is a string. */
  files: boolean;
}

export const AS_WRITTEN: View = { side: 'written', files: true };

export function viewOf(side: Side, media?: Media): View {
  return { side, files: media?.kind === 'form' || media?.kind === 'multipart' };
}

/** What is handed to Keelson is only read, so it may be of a wider type than what Keelson hands out. */
export function isOutgoing({ side }: View): boolean {
  return side === 'input' || side === 'reply';
}
