import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { dispatch } from '../../../src/cli/dispatch.js';
import { folderWith } from '../../mock/bookshop.js';
import { libraryContract } from '../../testing/contract/library-contract.js';
import { libraryServer, TOKEN } from '../../testing/contract/library-server.js';

async function keelsonTest(fault, flags) {
  const folder = await folderWith({ 'api.json': JSON.stringify(libraryContract) });
  const { url } = await libraryServer(fault);
  const output = [];
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockImplementation((text) => output.push(text) > 0),
  );
  const junit = join(folder, 'junit.xml');
  const code = await dispatch([
    'test',
    join(folder, 'api.json'),
    '--url',
    url,
    '--runs',
    '0',
    '--junit',
    junit,
    ...flags,
  ]);
  for (const spy of spies) spy.mockRestore();
  return { code, output: output.join(''), xml: await readFile(junit, 'utf8').catch(() => undefined) };
}

describe('keelson test', () => {
  const signedIn = ['--only', 'removeBook', '--header', `Authorization: Bearer ${TOKEN}`];

  it('exits with 0 and prints the table for a correct server', async () => {
    const { code, output, xml } = await keelsonTest(undefined, signedIn);
    expect(output).toMatch(/DELETE \/books\/\{book_id\} +204×\d+ 401×2 404×\d+ +- +ok/);
    expect(xml).toContain('tests="1" failures="0"');
    expect(code).toBe(0);
  });

  it('leaves a credential in --header out of the anonymous requests, and exits with 1 for a fault', async () => {
    const { code, output, xml } = await keelsonTest('lets anyone delete', signedIn);
    expect(output).toContain('credentials-not-required');
    expect(xml).toContain('<failure type="credentials-not-required"');
    expect(code).toBe(1);
  });

  it.each([
    [['--header', 'no colon'], "Write --header as 'name:value'"],
    [['--skip', 'addBok'], 'Did you mean addBook?'],
    [['--auth', 'beerer=x'], 'Did you mean bearer?'],
  ])('exits with 2 for %j', async (flags, message) => {
    expect(await keelsonTest(undefined, flags)).toMatchObject({ code: 2, output: expect.stringContaining(message) });
  });
});
