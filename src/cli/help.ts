import { type CommandName, SUMMARIES } from './catalogue.js';
import type { Command, Option } from './command.js';
import type { Colours } from './terminal.js';

type Row = [name: string, description: string];

const COMMON_OPTIONS: Row[] = [
  ['-h, --help', 'Show this help'],
  ['-v, --version', "Show Keelson's version"],
];

function table(rows: Row[], { cyan }: Colours): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, description]) => `  ${cyan(name.padEnd(width))}  ${description}`).join('\n');
}

function rowOf([name, option]: [string, Option]): Row {
  const flag = option.short ? `-${option.short}, --${name}` : `--${name}`;
  if (option.type === 'boolean') return [flag, option.description];
  const notes = [
    option.type === 'string' && option.choices?.join(', '),
    option.type === 'string' && option.multiple && 'may be repeated',
    option.default !== undefined && `default: ${option.default}`,
  ].filter(Boolean);
  return [`${flag} <${option.value}>`, option.description + (notes.length > 0 ? ` (${notes.join('; ')})` : '')];
}

export function generalHelp(colours: Colours): string {
  const { bold } = colours;
  return [
    'Schema-first APIs for TypeScript',
    `${bold('Usage:')} keelson <command> [options]`,
    `${bold('Commands:')}\n${table(Object.entries(SUMMARIES), colours)}`,
    `${bold('Options:')}\n${table(COMMON_OPTIONS, colours)}`,
    `${bold('Example:')}\n  keelson init my-api`,
    'Run `keelson <command> --help` for more. Exit codes: 0 fine, 1 findings, 2 a wrong call.',
  ].join('\n\n');
}

export function commandHelp(name: CommandName, command: Command, colours: Colours): string {
  const { bold } = colours;
  return [
    SUMMARIES[name],
    [bold('Usage:'), 'keelson', name, command.usage, '[options]'].filter(Boolean).join(' '),
    command.details,
    `${bold('Options:')}\n${table([...Object.entries(command.options).map(rowOf), ...COMMON_OPTIONS], colours)}`,
    `${bold('Example:')}\n${command.example.replace(/^/gm, '  ')}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
