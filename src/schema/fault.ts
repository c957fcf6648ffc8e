export type Loc = (string | number)[];

/** One thing wrong with a value, under Pydantic 2's names. */
export interface Fault {
  type: string;
  loc: Loc;
  msg: string;
  /** The value, if it is a short scalar and no secret. */
  input?: unknown;
  ctx?: Record<string, unknown>;
}
