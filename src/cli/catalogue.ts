import type { Command } from './command.js';

/** The summaries stand here so that the general help loads no command. */
export const SUMMARIES = {
  init: 'Start a project, from a template or from your own document',
  gen: 'Generate types, the contract and a client from the document',
  check: 'Report every fault in the document',
  dev: 'Serve the app, and regenerate and restart it on each edit',
  run: 'Serve the app in production',
  mock: 'Serve a mock of the API',
  test: 'Test a running server against the document',
  diff: 'Find the breaking changes between two versions of a document',
};

export type CommandName = keyof typeof SUMMARIES;

export const COMMAND_NAMES = Object.keys(SUMMARIES) as CommandName[];

export function isCommandName(name: string): name is CommandName {
  return Object.hasOwn(SUMMARIES, name);
}

export async function loadCommand(name: CommandName): Promise<Command> {
  const module: { default: Command } = await import(new URL(`./commands/${name}.js`, import.meta.url).href);
  return module.default;
}
