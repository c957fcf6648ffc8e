import { styleText } from 'node:util';

interface Output {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

export type Colours = Record<'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan', (text: string) => string>;

/** `NO_COLOR` switches colour off, `FORCE_COLOR` on; otherwise only a terminal gets it. */
export function coloursFor(output: Output, environment: NodeJS.ProcessEnv = process.env): Colours {
  const { NO_COLOR, FORCE_COLOR, TERM } = environment;
  const wanted = FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : output.isTTY === true && TERM !== 'dumb';
  const style =
    (name: keyof Colours) =>
    (text: string): string =>
      wanted && !NO_COLOR ? styleText(name, text, { validateStream: false }) : text;
  return {
    bold: style('bold'),
    dim: style('dim'),
    red: style('red'),
    green: style('green'),
    yellow: style('yellow'),
    cyan: style('cyan'),
  };
}

/** For what goes to standard output. */
export const colour: Colours = coloursFor(process.stdout);

/** For what goes to standard error. */
export const errorColour: Colours = coloursFor(process.stderr);

/** A line of the command's result, on standard output. */
export function print(line = ''): void {
  process.stdout.write(`${line}\n`);
}

/** A line about the run, on standard error, so that it stays out of a piped result. */
export function printError(line = ''): void {
  process.stderr.write(`${line}\n`);
}

export interface Progress {
  update(text: string): void;
  /** Call it before printing anything else. */
  stop(): void;
}

const CLEAR_LINE = '\r\u001b[2K';
const LOG_INTERVAL_MS = 5000;

/** Shows long work on standard error: one line that is rewritten on a terminal, and a line every 5 s in a log. */
export function progress(text: string, output: Output = process.stderr): Progress {
  if (output.isTTY && process.env.TERM !== 'dumb') {
    // A line that wraps could not be cleared.
    const update = (next: string): void =>
      void output.write(CLEAR_LINE + next.replace(/\p{Cc}/gu, ' ').slice(0, (output.columns || 80) - 1));
    update(text);
    return { update, stop: () => void output.write(CLEAR_LINE) };
  }
  let logged = Date.now();
  return {
    update(next) {
      if (Date.now() - logged < LOG_INTERVAL_MS) return;
      logged = Date.now();
      output.write(`${next}\n`);
    },
    stop() {},
  };
}

/** Shows `text` while the work runs, and takes it away however the work ends. */
export async function withProgress<Result>(
  text: string,
  work: (update: Progress['update']) => Promise<Result>,
): Promise<Result> {
  const { update, stop } = progress(text);
  try {
    return await work(update);
  } finally {
    stop();
  }
}
