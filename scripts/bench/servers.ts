import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { onCore, succeeds } from './cores.js';
import { checkAnswer, LOADS } from './loads.js';

export interface Server {
  name: string;
  title: string;
  command: [string, ...string[]];
  operations: number;
  /** Loads that it cannot serve. */
  skips?: string[];
  /** Far enough from Keelson that every third round tells the difference. */
  isDistant?: boolean;
}

export const [SMALL, LARGE] = [23, 1003];

function node(name: string, title: string, rest: Partial<Server> = {}): Server {
  return { name, title, command: [process.execPath, `bench/servers/${name}.js`], operations: SMALL, ...rest };
}

export function availableServers(): Server[] {
  const python = ['python3', '/usr/bin/python3'].find((each) => succeeds(each, '-c', 'import fastapi, uvicorn'));
  return [
    node('keelson', 'Keelson'),
    node('fastify', 'Fastify with glue'),
    node('keelson', 'Keelson, 1,003 operations', { name: 'keelson-large', operations: LARGE }),
    node('fastify', 'Fastify, 1,003 operations', { name: 'fastify-large', operations: LARGE }),
    node('handle-request', 'Keelson through handleRequest', { skips: ['secured'] }),
    node('bare', 'Bare node:http, unchecked', { isDistant: true }),
    node('hono', 'Hono with Zod', { isDistant: true }),
    node('express', 'express-openapi-validator', { isDistant: true }),
    node('openapi-backend', 'Stock openapi-backend', { isDistant: true }),
    ...(python
      ? [node('fastapi', 'FastAPI', { command: [python, 'bench/servers/fast_api.py'], isDistant: true })]
      : []),
  ];
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

function accepts(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

export interface Running {
  url: string;
  /** From the start of the process to its first right answer. */
  startMs: number;
  residentMegabytes(): number;
  stop(): Promise<unknown>;
}

export async function startServer(server: Server, folder: string): Promise<Running> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const [command, ...words] = server.command;
  const env = { ...process.env, NODE_OPTIONS: '', NODE_ENV: 'production', PORT: String(port), BENCH_FOLDER: folder };
  const began = performance.now();
  const child = spawn(...onCore(0, command, words), { env, stdio: ['ignore', 'ignore', 'inherit'] });
  const exited = once(child, 'exit');
  const stop = (): Promise<unknown> => {
    child.kill('SIGKILL');
    return exited;
  };
  try {
    while (!(await accepts(port))) {
      if (child.exitCode !== null || performance.now() - began > 120_000)
        throw new Error(`${server.title} did not start.`);
      await sleep(5);
    }
    await checkAnswer(url, LOADS[0]);
    const residentMegabytes = (): number => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) / 1024;
    return { url, startMs: performance.now() - began, residentMegabytes, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
