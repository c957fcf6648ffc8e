import { inspect } from 'node:util';
import { ContractError } from '../contract/diagnostic.js';
import { didYouMean } from '../contract/suggest.js';
import { readArguments } from './arguments.js';
import { COMMAND_NAMES, isCommandName, loadCommand } from './catalogue.js';
import { CommandError, type ExitCode, UsageError } from './command.js';
import { commandHelp, generalHelp } from './help.js';
import { ownPackage } from './own-package.js';
import { colour, errorColour, print, printError } from './terminal.js';

/** Runs a command line, and never rejects. */
export async function dispatch(args: string[]): Promise<ExitCode> {
  try {
    return await runCommand(args);
  } catch (error) {
    return report(error, args[0] ?? '');
  }
}

async function runCommand([name, ...args]: string[]): Promise<ExitCode> {
  if (name === undefined) {
    printError(generalHelp(errorColour));
    return 2;
  }
  if (name === 'help' && args[0] !== undefined) return runCommand([args[0], '--help']);
  if (['help', '--help', '-h'].includes(name)) return show(generalHelp(colour));
  if (['--version', '-v'].includes(name)) return show(ownPackage().version);
  if (!isCommandName(name)) {
    const advice = didYouMean(
      name,
      [...COMMAND_NAMES, '--help', '--version'],
      `The commands are ${COMMAND_NAMES.join(', ')}.`,
    );
    throw new UsageError(`There is no command ${name}. ${advice}`);
  }

  const command = await loadCommand(name);
  const call = readArguments(command, args);
  if (call === 'help') return show(commandHelp(name, command, colour));
  if (call === 'version') return show(ownPackage().version);
  return command.run(call.positionals, call.options);
}

function show(text: string): ExitCode {
  print(text);
  return 0;
}

function report(error: unknown, name: string): ExitCode {
  const label = errorColour.red('error:');
  if (error instanceof UsageError) {
    printError(`${label} ${error.message}`);
    printError(errorColour.dim(`Run \`keelson ${isCommandName(name) ? `${name} ` : ''}--help\` for usage.`));
    return 2;
  }
  if (error instanceof ContractError) printError(error.message);
  // An error from the system, such as a folder that may not be written, is the machine's state and no bug.
  else if (error instanceof CommandError || (error instanceof Error && 'syscall' in error)) {
    printError(`${label} ${error.message}`);
  } else printError(inspect(error));
  return 1;
}
