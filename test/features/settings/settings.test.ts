import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { inject } from 'keelson';
import { defineSettings, type Setting, type SettingsError, setting } from 'keelson/settings';
import { afterAll, describe, expect, it } from 'vitest';
import { serve, text } from '../serve.js';

const folder = mkdtempSync(join(tmpdir(), 'keelson-settings-'));
const envFile = join(folder, '.env');
afterAll(() => rmSync(folder, { recursive: true }));

function errorOf(load: () => unknown): SettingsError {
  try {
    load();
  } catch (error) {
    return error as SettingsError;
  }
  throw new Error('The settings were accepted.');
}

const read = (value: Setting<unknown>, VALUE?: string) => defineSettings({ value }).load({ env: { VALUE } }).value;

function readFile(content: string | Uint8Array) {
  writeFileSync(envFile, content);
  return defineSettings({ value: setting.string() }).load({ env: {}, envFile }).value;
}

describe('a setting', () => {
  it.each([
    [setting.string(), ' a b ', ' a b '],
    [setting.string({ default: 'x' }), '', 'x'],
    [setting.string({ optional: true }), undefined, undefined],
    [setting.integer({ default: 5 }), '0', 0],
    [setting.integer({ default: 0 }), undefined, 0],
    [setting.number(), '-0.25', -0.25],
    [setting.boolean({ default: true }), 'OFF', false],
    [setting.choice(['debug', 'info']), 'info', 'info'],
    [setting.url({ protocols: ['postgres'] }), 'postgres://a:b@db/shop', 'postgres://a:b@db/shop'],
    [setting.list(), 'a, b,,c ', ['a', 'b', 'c']],
    [setting.list(), '["a,b", "c"]', ['a,b', 'c']],
    [setting.list(), '[::1],10.0.0.1', ['[::1]', '10.0.0.1']],
    [setting.list({ default: ['a'] }), '', []],
    [setting.custom('JSON', JSON.parse), '{"a":1}', { a: 1 }],
  ])('converts its text (%#)', (kind, given, wanted) => {
    expect(read(kind, given)).toEqual(wanted);
  });

  it.each([
    [setting.string(), undefined, 'VALUE is not set.'],
    [setting.string(), ' ', 'VALUE is empty.'],
    [setting.string({ minLength: 3 }), '🙂🙂', 'VALUE must have at least 3 characters.'],
    [setting.string({ pattern: /^a/ }), 'b', 'VALUE must match /^a/.'],
    [setting.integer(), '0x10', 'VALUE must be a whole number.'],
    [setting.integer(), '9007199254740993', 'VALUE must be a whole number.'],
    [setting.integer({ minimum: 1, maximum: 9 }), '10', 'VALUE must be a whole number from 1 to 9.'],
    [setting.number({ minimum: 0 }), '1,5', 'VALUE must be a number, at least 0.'],
    [setting.boolean(), 'constructor', 'VALUE must be true or false (or 1/0, yes/no, on/off).'],
    [setting.choice(['a', 'b']), 'c', 'VALUE must be one of a, b.'],
    [setting.url({ protocols: ['redis'] }), 'localhost:6379', 'VALUE must be a URL that starts with redis:.'],
    [setting.list(), "['a']", 'VALUE must be texts between commas, or a JSON array of strings.'],
    [setting.list({ pattern: /^a/ }), 'a,b', 'VALUE must have items that match /^a/, and item 2 does not.'],
  ])('refuses text of another kind (%#)', (kind, given, fault) => {
    expect(errorOf(() => read(kind, given)).faults).toEqual([fault]);
  });
});

describe('settings', () => {
  it('name their variables in upper snake case, after the prefix', () => {
    const settings = defineSettings(
      { databaseURLName: setting.string(), s3Key: setting.string(), home: setting.string({ variable: 'HOME' }) },
      { prefix: 'SHOP_' },
    );
    const env = { SHOP_DATABASE_URL_NAME: 'a', SHOP_S3_KEY: 'b', HOME: 'c' };
    expect(settings.load({ env })).toEqual({ databaseURLName: 'a', s3Key: 'b', home: 'c' });
  });

  it('list all faults at once, and no value', () => {
    writeFileSync(envFile, 'hunter2\nPORT=hunter2\n');
    const settings = defineSettings({
      port: setting.integer(),
      key: setting.custom('JSON', JSON.parse),
      name: setting.string(),
    });
    const error = errorOf(() => settings.load({ env: { KEY: 'hunter2' }, envFile }));
    expect(error.faults).toEqual([
      `${envFile}:1 is not NAME=value. Mend it, or start it with # to make it a comment.`,
      `PORT (${envFile}:2) must be a whole number.`,
      'KEY must be JSON.',
      'NAME is not set.',
    ]);
    expect(inspect(error)).not.toContain('hunter2');
  });

  it('prefer the environment to the file', () => {
    writeFileSync(envFile, 'A=file\nB=file');
    const settings = defineSettings({ a: setting.string(), b: setting.string() });
    expect(settings.load({ env: { A: 'environment' }, envFile })).toEqual({ a: 'environment', b: 'file' });
  });

  it('are an app provider, and a bad one stops the start', async () => {
    const start = (env: Record<string, string>) => {
      const settings = defineSettings({ greeting: setting.string() }, { env });
      return serve({ handlers: { getThing: inject({ settings }, (_, { settings }) => text(settings.greeting)) } });
    };
    expect(await (await fetch((await start({ GREETING: 'hello' })).thing)).text()).toBe('hello');
    await expect(start({})).rejects.toThrow('GREETING is not set.');
  });
});

describe('a .env file', () => {
  const source = '# A comment\r\nVALUE=café 中\r\n';

  it.each([
    ['UTF-8 with a mark', Buffer.from('\ufeffVALUE=café 中')],
    ['CRLF', source],
    ['CR', source.replaceAll('\n', '')],
    ['UTF-16 LE', Buffer.from(`\ufeff${source}`, 'utf16le')],
    ['UTF-16 LE without a mark', Buffer.from(source, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${source}`, 'utf16le').swap16()],
  ])('is read in %s', (_, content) => {
    expect(readFile(content)).toBe('café 中');
  });

  it.each([
    ['export VALUE = a=b ', 'a=b'],
    ['VALUE=abc#def # a comment', 'abc#def'],
    ['VALUE=pa$$word$HOME', 'pa$$word$HOME'],
    ['VALUE="a # b\\n\\"c\\"" # a comment', 'a # b\n"c"'],
    ["VALUE='C:\\new'", 'C:\\new'],
    ['VALUE="one\r\nOTHER=two"\r\n', 'one\nOTHER=two'],
    ['VALUE=first\nVALUE=last\n__proto__=x', 'last'],
  ])('reads %j', (content, wanted) => {
    expect(readFile(content)).toBe(wanted);
  });

  it.each([
    [Buffer.from('VALUE=café', 'latin1'), ':1 is neither UTF-8 nor UTF-16. Save the file as UTF-8.'],
    ['A=1\nVALUE="open\nB=2', ':2 opens a quote that does not close at the end of the value.'],
    ['VALUE="a"b', ':1 opens a quote that does not close at the end of the value.'],
    ['VALUE=“a”', ':1 opens its value with a curly quote. Use straight quotes.'],
  ])('is refused rather than misread (%#)', (content, fault) => {
    expect(errorOf(() => readFile(content)).faults[0]).toBe(envFile + fault);
  });

  it('must exist if it is named', () => {
    expect(() => defineSettings({}).load({ envFile: join(folder, 'absent') })).toThrow('absent does not exist.');
  });
});
