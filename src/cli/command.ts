/** 0: fine. 1: findings. 2: a wrong call. */
export type ExitCode = 0 | 1 | 2;

export type Option = { description: string; short?: string } & (
  | { type: 'boolean' }
  /** `value` names the value in the help: `--out <dir>`. */
  | { type: 'string'; value: string; default?: string; multiple?: boolean; choices?: readonly string[] }
  | { type: 'integer'; value: string; default?: number; minimum?: number; maximum?: number }
);

export type Options = Record<string, Option>;

type Single<Given extends Option> = Given extends { type: 'integer' }
  ? number
  : Given extends { choices: readonly (infer Choice)[] }
    ? Choice
    : string;

type Value<Given extends Option> = Given extends { type: 'boolean' }
  ? boolean
  : Given extends { multiple: true }
    ? Single<Given>[]
    : Given extends { default: unknown }
      ? Single<Given>
      : Single<Given> | undefined;

export type Values<Given extends Options> = { [Name in keyof Given]: Value<Given[Name]> };

export interface Command<Given extends Options = Options> {
  /** The arguments, such as `[spec]` or `<old> <new>`. Their number is checked from this. */
  usage: string;
  /** What the help says below the command's one-line summary. */
  details?: string;
  options: Given;
  /** A whole command line, or several, one a line. */
  example: string;
  /** The process ends with this code once nothing is left to do, so a server may return as soon as it listens. */
  run(positionals: string[], options: Values<Given>): Promise<ExitCode>;
}

/** Infers the types of the options. Each file in `commands/` default-exports one. */
export function defineCommand<const Given extends Options>(command: Command<Given>): Command<Given> {
  return command;
}

/** A wrong call. It is shown without a stack, and the exit code is 2. */
export class UsageError extends Error {
  override name = 'UsageError';
}

/** A failure that the message fully explains. It is shown without a stack, and the exit code is 1. */
export class CommandError extends Error {
  override name = 'CommandError';
}
