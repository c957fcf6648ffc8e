import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { dispatch } from '../../src/cli/dispatch.js';
import { head } from '../contract/documents.js';

async function check(schemas: string, ...flags: string[]) {
  const folder = mkdtempSync(join(tmpdir(), 'keelson check é#'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'api.yaml');
  writeFileSync(file, `${head}components:\n  schemas:\n    ${schemas}`);
  writeFileSync(join(folder, 'pet.yaml'), 'type: object');
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  const code = await dispatch(['check', file, ...flags]);
  const output = write.mock.calls.map(([text]) => text).join('');
  write.mockRestore();
  return { code, output, file };
}

it('exits with 0 for a clean document', async () => {
  const { code, output, file } = await check('A: {$ref: pet.yaml}');
  expect([code, output]).toEqual([0, `${file}: no faults\n`]);
});

it('exits with 1 for an error, and suggests a file that is there', async () => {
  const { code, output } = await check('A: {$ref: pets.yaml}');
  expect(code).toBe(1);
  expect(output).toMatch(/Did you mean pet.yaml\?\n\n.*: 1 error, 0 warnings\n$/);
});

it('fails on a warning only with --strict', async () => {
  expect((await check('A: {minimum: low}')).code).toBe(0);
  expect((await check('A: {minimum: low}', '--strict')).code).toBe(1);
});

it('shows 20 warnings of one code unless it is asked for all', async () => {
  const schemas = `A: {allOf: [${'{minimum: low},'.repeat(23)}]}`;
  expect((await check(schemas)).output).toContain('Not shown: 3 more ignored-value');
  expect((await check(schemas, '--all')).output.match(/ignored-value/g)).toHaveLength(23);
});

it('writes JSON', async () => {
  const { output, file } = await check('A: {type: strng}', '--json');
  const message = 'There is no type named strng. Did you mean string?';
  expect(JSON.parse(output)).toEqual({
    errors: 1,
    warnings: 0,
    diagnostics: [
      {
        code: 'unknown-type',
        severity: 'error',
        message,
        file,
        line: 5,
        column: 15,
        pointer: '/components/schemas/A/type',
      },
    ],
  });
});
