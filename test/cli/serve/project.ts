import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { open } from '../../features/serve.js';

export const patiently = { timeout: 45_000, interval: 20 };

// Keelson is built once, as users get it, so that the many processes below need no compiler.
const repository = fileURLToPath(new URL('../../../', import.meta.url));
const built = mkdtempSync(join(tmpdir(), 'keelson-built-'));
beforeAll(async () => {
  await build({
    absWorkingDir: repository,
    entryPoints: ['src/**/*.ts'],
    outdir: join(built, 'dist'),
    target: 'node20',
  });
  copyFileSync(join(repository, 'package.json'), join(built, 'package.json'));
  symlinkSync(join(repository, 'node_modules'), join(built, 'node_modules'), 'junction');
});
afterAll(() => rmSync(built, { recursive: true }));

/** A project in a folder of its own, in which the command line runs until the test ends. */
export function project(files: Record<string, string>) {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'keelson-serve-')));
  const root = join(parent, 'my project');
  onTestFinished(() => rmSync(parent, { recursive: true, force: true }));

  /** Saves as editors do, by renaming a new file over the old. */
  function save(name: string, content: string) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}~`, content);
    renameSync(`${path}~`, path);
  }
  for (const [name, content] of Object.entries({ 'package.json': '{"type":"module"}', ...files })) save(name, content);
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(built, join(root, 'node_modules/keelson'), 'junction');

  function keelson(args: string[], env: Record<string, string> = {}) {
    const { HOST, PORT, WORKERS, ...inherited } = process.env;
    const options = { cwd: root, env: { ...inherited, NO_COLOR: '1', ...env } };
    const child = spawn(process.execPath, [join(built, 'dist/cli/main.js'), ...args], options);
    // The workers share the pipes, so this also waits for the last of them.
    const closed = once(child, 'close').then(([code]) => code);
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    onTestFinished(async () => {
      child.kill();
      await closed;
    });

    let seen = 0;
    /** Waits for output that no earlier call has matched. */
    async function said(pattern: RegExp) {
      await expect.poll(() => output.slice(seen), patiently).toMatch(pattern);
      const match = pattern.exec(output.slice(seen)) as RegExpExecArray;
      seen += match.index + match[0].length;
      return match[1];
    }
    return { child, closed, said, output: () => output, listening: () => said(/Listening on (\S+).*\n/) };
  }

  return { root, save, keelson };
}

/** On a new connection each time, so that any worker may answer. */
export async function get(url: string) {
  return text(await open(url));
}
