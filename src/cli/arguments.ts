import { parseArgs } from 'node:util';
import { getOwn } from '../contract/record.js';
import { didYouMean } from '../contract/suggest.js';
import { type Command, type Option, type Options, UsageError, type Values } from './command.js';

export type Call = 'help' | 'version' | { positionals: string[]; options: Values<Options> };

interface Flag {
  name: string;
  rawName: string;
  value: string | undefined;
  inlineValue: boolean | undefined;
}

const COMMON: Options = {
  help: { type: 'boolean', short: 'h', description: '' },
  version: { type: 'boolean', short: 'v', description: '' },
};

/** Node's strict mode would do the checking, but its messages neither suggest a flag nor name what is allowed. */
export function readArguments(command: Command, args: string[]): Call {
  const known = Object.entries({ ...COMMON, ...command.options });
  const { tokens, positionals } = parseArgs({
    args,
    options: Object.fromEntries(
      known.map(([name, { type, short }]) => [
        name,
        { type: type === 'boolean' ? type : 'string', ...(short && { short }) } as const,
      ]),
    ),
    strict: false,
    tokens: true,
  });
  const flags = tokens.filter((token) => token.kind === 'option');
  if (flags.some(({ name }) => name === 'help')) return 'help';
  if (flags.some(({ name }) => name === 'version')) return 'version';

  const options: Record<string, unknown> = {};
  for (const [name, option] of Object.entries(command.options)) options[name] = absentValue(option);
  for (const flag of flags) {
    const option = getOwn(command.options, flag.name);
    if (!option) {
      const names = known.map(([name]) => `--${name}`);
      const advice = didYouMean(`--${flag.name}`, names, `The options are ${names.join(', ')}.`);
      throw new UsageError(`There is no option ${flag.rawName}. ${advice}`);
    }
    const before = options[flag.name];
    const value = readValue(flag, option);
    options[flag.name] = Array.isArray(before) ? [...before, value] : value;
  }
  checkCount(command.usage, positionals);
  return { positionals, options: options as Values<Options> };
}

function absentValue(option: Option): unknown {
  if (option.type === 'boolean') return false;
  return option.type === 'string' && option.multiple ? [] : option.default;
}

function readValue({ rawName, value, inlineValue }: Flag, option: Option): string | number | boolean {
  if (option.type === 'boolean') {
    if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    return true;
  }
  if (!value || (!inlineValue && /^-\D/.test(value))) {
    throw new UsageError(`${rawName} needs a value: ${rawName} <${option.value}>.`);
  }
  if (option.type === 'string') {
    if (!option.choices || option.choices.includes(value)) return value;
    throw new UsageError(`${rawName} is one of ${option.choices.join(', ')}, not "${value}".`);
  }
  const { minimum, maximum } = option;
  const number = /^-?\d+$/.test(value) ? Number(value) : Number.NaN;
  if (Number.isSafeInteger(number) && number >= (minimum ?? number) && number <= (maximum ?? number)) return number;
  const range = (minimum === undefined ? '' : ` from ${minimum}`) + (maximum === undefined ? '' : ` up to ${maximum}`);
  throw new UsageError(`${rawName} is a whole number${range}, not "${value}".`);
}

function checkCount(usage: string, positionals: string[]): void {
  const names = usage.split(' ').filter(Boolean);
  const missing = names[positionals.length];
  if (missing?.startsWith('<')) throw new UsageError(`The argument ${missing} is missing.`);
  const extra = positionals[names.length];
  if (extra !== undefined) throw new UsageError(`"${extra}" is one argument too many.`);
}
