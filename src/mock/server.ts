import type { LoadedContract } from '../contract/load.js';

export interface MockOptions {
  host: string;
  port: number;
  /** In place of the seed in `mocks/`, or of 1. */
  seed?: number | undefined;
  /** Gets a line for each request. */
  log?: (line: string) => void;
}

/** A running mock of either kind. */
export interface MockServer {
  /** The origin, without the base path. */
  url: string;
  /** Serves another contract on the same socket. If it throws, the last one stays. */
  reload(contract: LoadedContract): Promise<void>;
  close(): Promise<void>;
}

export function originOf(host: string, port: number): string {
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}
