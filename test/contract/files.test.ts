import { describe, expect, it } from 'vitest';
import { ContractError } from '../../src/contract/diagnostic.js';
import { loadContract } from '../../src/contract/load.js';
import { faultsInFiles, head, loadFiles } from './documents.js';

const yaml = 'openapi: 3.1.0\ninfo:\n  title: Café\n  version: "1"\n  description: |\n    a\n    b\n';
const info = { title: 'Café', version: '1', description: 'a\nb\n' };
const json = JSON.stringify({ openapi: '3.1.0', info }, null, '\t');

describe('a file as people save it', () => {
  it.each([
    ['a byte-order mark', `\uFEFF${yaml}`],
    ['CRLF', yaml.replaceAll('\n', '\r\n')],
    ['CR', yaml.replaceAll('\n', '\r')],
    ['UTF-16', Buffer.from(`\uFEFF${yaml}`, 'utf16le')],
    ['UTF-16 without a mark', Buffer.from(yaml, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${json}`, 'utf16le').swap16()],
    ['JSON under a YAML name', `\uFEFF${json}`],
    ['document markers', `---\n${yaml}---\n`],
  ])('reads the same with %s', async (_, content) => {
    expect((await loadFiles({ 'main.yaml': content })).document()).toEqual({ openapi: '3.1.0', info });
  });

  it.each([
    ['a legacy code page', Buffer.from(yaml, 'latin1'), /^main.yaml:3:13 bad-encoding .*Save it as UTF-8/],
    ['no content', '# nothing\n', /not-openapi This file is empty/],
    ['a misspelt version key', 'openApi: 3.1.0', /^main.yaml:1:1 not-openapi .*Did you mean openapi\?/],
    ['a future version', 'openapi: 4.0.0', /^main.yaml:1:10 unsupported-version/],
    ['a tab', `${head}paths:\n\t/a: {}`, /^main.yaml:4:1 bad-syntax .*Indent with spaces/],
    ['a code fence', `\`\`\`yaml\n${head}\`\`\``, /^main.yaml:1:1 bad-syntax .*Markdown/],
    ['a comment in JSON', `// Our API\n${json}`, /^main.yaml:1:1 bad-syntax .*no comments/],
    ['a no-break space', `${head}x-a:\u00a01\nx-b: 2`, /^main.yaml:3:5 bad-syntax .*no-break space/],
    ['a repeated key', `${head}paths:\n  /a: {}\n  /a: {}`, /^main.yaml:5:3 duplicate-key/],
    ['a status twice', `${head}x-a: {200: a, '200': b}`, /^main.yaml:3:15 duplicate-key/],
    ['a repeated JSON key', '{"openapi": "3.1.0",\n "x-a": "\\\\", "x-a": 1}', /^main.yaml:2:15 repeated-json-key/],
    ['two documents', `${head}---\na: 1`, /^main.yaml:3:1 bad-syntax .*more than one/],
    ['an unknown alias', `${head}x-a: &page 1\nx-b: *pgae`, /^main.yaml:4:6 bad-syntax .*Did you mean page\?/],
    ['an alias inside itself', `${head}x-a: &a [*a]`, /^main.yaml:3:10 ref-loop/],
    [
      'an unquoted $ref',
      `${head}components:\n  schemas:\n    A:\n      $ref: #/B`,
      /^main.yaml:6:7 unknown-ref .*quotes/,
    ],
    ['endless nesting', `{"openapi":"3.1.0","x":${'['.repeat(50_000)}${']'.repeat(50_000)}}`, /too-large/],
  ])('names the cause for %s', async (_, content, fault) => {
    expect(await faultsInFiles({ 'main.yaml': content })).toEqual([expect.stringMatching(fault)]);
  });

  it('keeps the spelling of versions that YAML reads as numbers', async () => {
    const { model, document } = await loadFiles({ 'main.yaml': 'openapi: 3.0\ninfo: {title: T, version: 1.10}' });
    expect(model.version).toBe('1.10');
    expect(document()).toEqual({ openapi: '3.0.0', info: { title: 'T', version: '1.10' } });
  });

  it('keeps dates and no as text', async () => {
    const { model } = await loadFiles({ 'main.yaml': `${head}components: {schemas: {A: {enum: [no, 2026-01-02]}}}` });
    expect(model.schemas.A).toEqual({ enum: ['no', '2026-01-02'] });
  });
});

describe('YAML anchors', () => {
  it('merges keys, the written and the earlier winning', async () => {
    const text = `${head}x-a: &a {type: string, minLength: 1}\nx-b: &b {minLength: 2, maxLength: 3}
components: {schemas: {A: {maxLength: 9, <<: [*a, *b]}}}`;
    const { model } = await loadFiles({ 'main.yaml': text });
    expect(model.schemas.A).toEqual({ type: ['string'], minLength: 1, maxLength: 9 });
  });

  it('may be used a thousand times', async () => {
    const { document } = await loadFiles({ 'main.yaml': `${head}x-a: &a {b: 1}\nx-c: [${'*a,'.repeat(1000)}]` });
    expect(document()['x-c']).toHaveLength(1000);
  });

  it.each([
    ['lists', (alias: string) => `[${alias.repeat(9)}]`],
    ['merge keys', (alias: string) => `{a: {<<: [${alias.repeat(9)}]}}`],
  ])('refuses an explosion through %s', async (_, expand) => {
    const levels = Array.from({ length: 30 }, (_, level) => `x-${level + 1}: &a${level + 1} ${expand(`*a${level},`)}`);
    const faults = await faultsInFiles({ 'main.yaml': `${head}x-0: &a0 {a: 1}\n${levels.join('\n')}` });
    expect(faults).toEqual([expect.stringMatching(/too-large The aliases in this file expand/)]);
  });
});

describe('positions', () => {
  it('formats each error with its line and a caret', async () => {
    const text = `${head}components:\n  schemas:\n    Product: {}\n    A:\n      $ref: '#/components/schemas/Prodcut'`;
    const error = await loadFiles({ 'main.yaml': text }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ContractError);
    expect(error.files).toEqual(['/api/main.yaml']);
    expect(error.message).toBe(
      [
        '/api/main.yaml:7:13 error unknown-ref',
        "  $ref: '#/components/schemas/Prodcut'",
        '        ^',
        '  There is no schema named Prodcut. Did you mean Product?',
      ].join('\n'),
    );
  });

  it('shows only the nearby part of a minified line, and no control characters', async () => {
    const schemas = { A: { description: 'x'.repeat(9000), type: '\u001b[2J\nstring' } };
    const text = JSON.stringify({ openapi: '3.1.0', components: { schemas } });
    const { message } = await loadFiles({ 'main.yaml': text }).catch((thrown) => thrown);
    const [where, line, caret, ...rest] = message.split('\n');
    expect(where).toBe('/api/main.yaml:1:9074 error unknown-type');
    expect(line.slice(caret.indexOf('^'))).toBe('"\\u001b[2J\\nstring"}}}}');
    expect(rest).toEqual([expect.stringContaining('named  [2J string.')]);
  });

  it('gives a pointer for a document that is an object', async () => {
    const loading = loadContract({ openapi: '3.1.0', paths: { '/a': 5 } });
    await expect(loading).rejects.toThrow(/^#\/paths\/~1a error bad-structure\n/);
  });

  it('locates a keyword of the model in the file that holds it', async () => {
    const { model, locate } = await loadFiles({
      'main.yaml': `${head}components: {schemas: {A: {$ref: a.json}}}`,
      'a.json': '{\n "enum": [1, {"a": []}],\n "maximum": 5\n}',
    });
    expect(locate(model.schemas.A, 'maximum')).toEqual({ file: '/api/a.json', line: 3, column: 13 });
  });
});
