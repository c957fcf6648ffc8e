import { expect, it } from 'vitest';
import { readArguments } from '../../src/cli/arguments.js';
import { defineCommand, UsageError } from '../../src/cli/command.js';

const command = defineCommand({
  usage: '<first> [second]',
  options: {
    check: { type: 'boolean', description: '' },
    port: { type: 'integer', value: 'n', default: 80, minimum: 0, maximum: 99, description: '' },
    format: { type: 'string', value: 'name', choices: ['text', 'json'], description: '' },
    header: { type: 'string', value: 'text', short: 'H', multiple: true, description: '' },
  },
  example: '',
  run: async () => 0,
});
const read = (line) => readArguments(command, line.split(' ').filter(Boolean));

it('fills in what the call leaves out', () => {
  expect(read('a')).toEqual({ positionals: ['a'], options: { check: false, port: 80, format: undefined, header: [] } });
});

it('reads flags in every spelling, before and after the arguments', () => {
  expect(read('--port=0 a -H x --check --header y --format json -- --b')).toEqual({
    positionals: ['a', '--b'],
    options: { check: true, port: 0, format: 'json', header: ['x', 'y'] },
  });
});

it('shows help and the version whatever else is wrong', () => {
  expect([read('--nonsense -h'), read('--version')]).toEqual(['help', 'version']);
});

it.each([
  ['', 'The argument <first> is missing.'],
  ['a b c', '"c" is one argument too many.'],
  ['a --prot 1', 'There is no option --prot. Did you mean --port?'],
  [
    'a --constructor',
    'There is no option --constructor. The options are --help, --version, --check, --port, --format, --header.',
  ],
  ['a --check=no', '--check takes no value.'],
  ['a --port', '--port needs a value: --port <n>.'],
  ['a --format --check', '--format needs a value: --format <name>.'],
  ['a --format xml', '--format is one of text, json, not "xml".'],
  ['a --port 100', '--port is a whole number from 0 up to 99, not "100".'],
  ['a --port -1', '--port is a whole number from 0 up to 99, not "-1".'],
  ['a --port 1e1', '--port is a whole number from 0 up to 99, not "1e1".'],
])('refuses "%s"', (line, message) => {
  expect(() => read(line)).toThrow(new UsageError(message));
});
