import { readFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { readArguments } from '../../src/cli/arguments.js';
import { COMMAND_NAMES, loadCommand } from '../../src/cli/catalogue.js';
import { dispatch } from '../../src/cli/dispatch.js';

async function call(...args) {
  const [stdout, stderr] = [process.stdout, process.stderr].map((it) => vi.spyOn(it, 'write').mockReturnValue(true));
  onTestFinished(() => void vi.restoreAllMocks());
  const code = await dispatch(args);
  const textOf = (spy) => stripVTControlCharacters(spy.mock.calls.map(([text]) => text).join(''));
  const result = { code, out: textOf(stdout), error: textOf(stderr) };
  vi.restoreAllMocks();
  return result;
}

it('prints the version of the package', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await call('--version')).toEqual({ code: 0, out: `${version}\n`, error: '' });
  expect(await call('diff', '-v')).toEqual({ code: 0, out: `${version}\n`, error: '' });
});

it('treats no command as a wrong call, and shows the help', async () => {
  expect(await call()).toEqual({ code: 2, out: '', error: (await call('--help')).out });
});

it.each([
  [['chekc'], 'There is no command chekc. Did you mean check?\nRun `keelson --help` for usage.'],
  [['check', 'no.yaml'], 'There is no file at no.yaml.\nRun `keelson check --help` for usage.'],
  [['gen', 'src'], "src is a folder. Name the document's main file.\nRun `keelson gen --help` for usage."],
])('exits with 2 and no stack for %j', async (args, message) => {
  expect(await call(...args)).toEqual({ code: 2, out: '', error: `error: ${message}\n` });
});

it.each([
  [['gen', 'package.json'], /^package\.json:1:1 error /],
  [['check', 'package.json/a.yaml'], /^error: .*package\.json\/a\.yaml/],
])('shows no stack for %j', async (args, message) => {
  const { code, error } = await call(...args);
  expect(code).not.toBe(0);
  expect(error).toMatch(message);
  expect(error).not.toMatch(/^\s+at /m);
});

describe.each(COMMAND_NAMES)('keelson %s', (name) => {
  it('has the help that `npm run interface` copied to docs/commands.md', async () => {
    const { code, out } = await call(name, '--help');
    expect(code).toBe(0);
    expect(readFileSync('docs/commands.md', 'utf8').replaceAll('\r\n', '\n')).toContain(`\`\`\`text\n${out}\`\`\``);
  });

  it('has examples that it accepts', async () => {
    const command = await loadCommand(name);
    for (const line of command.example.split('\n')) {
      const [program, given, ...args] = line.match(/"[^"]*"|'[^']*'|\S+/g);
      expect([program, given]).toEqual(['keelson', name]);
      expect(readArguments(command, args)).toHaveProperty('options');
    }
  });
});
