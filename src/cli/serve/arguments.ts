/** The arguments that `run` and `dev` share. */
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { defineSettings, type Setting, SettingsError, setting } from '../../features/settings/index.js';
import { CommandError, UsageError } from '../command.js';

const DEFAULT_ENTRY = 'handlers/app.ts';

const PORTS = { minimum: 0, maximum: 65_535 };

export const ADDRESS_OPTIONS = {
  host: { type: 'string', value: 'address', description: 'The address to listen on (default: HOST, or 127.0.0.1)' },
  port: { type: 'integer', value: 'n', ...PORTS, description: 'The port, 0 for any (default: PORT, or 8000)' },
} as const;

export const ADDRESS_SETTINGS = {
  host: setting.custom('a host name or address', (text) => text.trim(), { default: '127.0.0.1' }),
  port: setting.integer({ default: 8000, ...PORTS }),
};

export function entryArgument(given: string | undefined): string {
  const path = given ?? DEFAULT_ENTRY;
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return path;
  throw new UsageError(
    given === undefined
      ? `There is no ${DEFAULT_ENTRY} here. Name the module that makes your app, or start with \`keelson init\`.`
      : `There is no file at ${path}.`,
  );
}

/** Fills in the options that the command line left out. The variable behind a given one is not read. */
export function withSettings<Values extends object>(
  shape: { [Name in keyof Values]: Setting<Values[Name]> },
  given: NoInfer<Partial<Values>>,
): Values {
  const options = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const missing = Object.entries<Setting<unknown>>(shape).filter(([name]) => !(name in options));
  try {
    return { ...(missing.length > 0 && defineSettings(Object.fromEntries(missing)).load()), ...options } as Values;
  } catch (error) {
    throw error instanceof SettingsError ? new CommandError(error.message) : error;
  }
}

/** Finds a busy port before the app is loaded, and turns port 0 into a real one, which restarts then keep. */
export async function freePort(host: string, port: number): Promise<number> {
  if (host === '') throw new UsageError('--host is empty. To listen on every address, pass 0.0.0.0.');
  const probe = createServer((socket) => socket.destroy()).listen({ host, port });
  try {
    await once(probe, 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EADDRINUSE') {
      throw new CommandError(`Port ${port} on ${host} is already in use. Stop what uses it, or pass another --port.`);
    }
    throw new CommandError(
      code === 'EACCES'
        ? `This user may not listen on port ${port}. Pass a --port above 1023.`
        : `Cannot listen on ${host} (${code}). Pass an address of this machine as --host.`,
    );
  }
  const found = (probe.address() as AddressInfo).port;
  await once(probe.close(), 'close');
  return found;
}
