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

/** A fault before it has a place. */
export type Complaint = Pick<Fault, 'type' | 'msg' | 'ctx'>;

const LONGEST_KEY = 256;

/** Every fault under a key repeats it, so one long key would make an answer a hundred times the size of its request. */
function clipped(key: string | number): string | number {
  return typeof key === 'string' && key.length > LONGEST_KEY ? `${key.slice(0, LONGEST_KEY)}…` : key;
}

/** The faults of one request, up to a limit, and each once. */
export class Faults {
  readonly list: Fault[] = [];
  private readonly limit: number;

  constructor(limit: number) {
    this.limit = limit;
  }

  get isFull(): boolean {
    return this.list.length >= this.limit;
  }

  add(place: Loc, { type, msg, ctx }: Complaint, input?: unknown): void {
    if (this.isFull) return;
    const loc = place.map(clipped);
    const isHere = (other: Loc): boolean => other.length === loc.length && other.every((key, at) => key === loc[at]);
    if (this.list.some((fault) => fault.type === type && fault.msg === msg && isHere(fault.loc))) return;
    const fault: Fault = { type, loc, msg };
    if (input !== undefined) fault.input = input;
    if (ctx) fault.ctx = ctx;
    this.list.push(fault);
  }
}
