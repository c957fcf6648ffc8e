import { randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { backgroundTasks, inject } from 'keelson';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { faultsOf, rawConnection, start } from '../one-operation.js';

const file = { type: 'string', format: 'binary' };
const TYPE = 'multipart/form-data; boundary=edge';
const part = (name, content, more = '') =>
  `--edge\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n${content}\r\n`;
const END = '--edge--\r\n';

function taking(properties, { encoding, ...options } = {}) {
  const content = { 'multipart/form-data': { schema: { type: 'object', properties }, encoding } };
  return start({ route: 'POST /items', operation: { requestBody: { content } }, ...options });
}

function ownTempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'keelson-test-'));
  vi.stubEnv('TMPDIR', folder);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  });
  return () => readdirSync(folder);
}

describe('a multipart body', () => {
  it('gives one file or many as a list, and an empty file input as absent', async () => {
    const { post, seen } = await taking({ scans: { type: 'array', items: file }, cover: file, empty: file });
    await post(
      part('scans', 'a', '; filename="../a.txt"') +
        part('cover', '', '; filename=""') +
        part('empty', '', '; filename="e"') +
        END,
      TYPE,
    );
    await post(part('scans', 'a', '; filename="a"') + part('scans', 'b') + END, TYPE);
    expect(Object.keys(seen[0].body)).toEqual(['scans', 'empty']);
    expect(seen[0].body.scans.map(({ name }) => name)).toEqual(['a.txt']);
    expect(await Promise.all(seen[1].body.scans.map((scan) => scan.text()))).toEqual(['a', 'b']);
  });

  it('reads JSON that a browser sends as a Blob, and never converts it', async () => {
    const { send, seen } = await taking({ meta: { type: 'object', properties: { n: { type: 'integer' } } } });
    const form = (text) => {
      const body = new FormData();
      body.set('meta', new Blob([text], { type: 'application/json' }));
      return send('/items', { body });
    };
    await form('{"n":1}');
    expect(seen[0].body).toEqual({ meta: { n: 1 } });
    expect(faultsOf(await form('{"n":"1"}'))).toEqual(['int_parsing body.meta.n']);
  });

  it('takes a file or an object where a union admits both', async () => {
    const { post, seen } = await taking({
      a: { oneOf: [file, { type: 'object', properties: { id: { type: 'string' } } }] },
    });
    await post(part('a', '{"id":"5"}', '\r\nContent-Type: application/json') + END, TYPE);
    await post(part('a', 'bytes', '; filename="a.png"') + END, TYPE);
    expect([seen[0].body.a, seen[1].body.a.name]).toEqual([{ id: '5' }, 'a.png']);
  });

  it('holds a file to its media type and its size', async () => {
    const { post } = await taking(
      { photo: { ...file, maxLength: 2 } },
      { encoding: { photo: { contentType: 'image/*' } } },
    );
    const photo = (type, content) =>
      post(part('photo', content, `; filename="p"\r\nContent-Type: ${type}`) + END, TYPE);
    expect((await photo('image/png', 'ab')).status).toBe(200);
    expect(faultsOf(await photo('text/html', 'abc'))).toEqual(['value_error body.photo', 'bytes_too_long body.photo']);
  });

  it('refuses broken UTF-8, and keeps a replacement character that was meant', async () => {
    const { post, seen } = await taking({ a: { type: 'string' } });
    expect(faultsOf(await post(Buffer.from(part('a', 'Zo\xeb') + END, 'latin1'), TYPE))).toEqual([
      'string_unicode body.a',
    ]);
    await post(part('a', '\ufffd') + END, TYPE);
    expect(seen[0].body).toEqual({ a: '\ufffd' });
  });

  it.each([
    ['no boundary', 'multipart/form-data', part('a', 'x') + END],
    ['another boundary', 'multipart/form-data; boundary=other', part('a', 'x') + END],
    ['a file that is cut off', TYPE, part('a', 'x', '; filename="a"')],
    ['headers that are cut off', TYPE, '--edge\r\nContent-Dispo'],
  ])('is refused with %s', async (_, type, body) => {
    const { post } = await taking({ a: file });
    expect(faultsOf(await post(body, type))).toEqual(['value_error body']);
  });

  it('ignores what follows its closing line', async () => {
    const { listen } = await taking({ a: { type: 'string' } });
    const body = part('a', 'x') + END + 'y'.repeat(500_000);
    expect(
      (await fetch(`${await listen()}/items`, { method: 'POST', body, headers: { 'content-type': TYPE } })).status,
    ).toBe(200);
  });

  it.each([
    ['parts', part('t', 'x').repeat(4)],
    ['bodyBytes', part('t', 'x'.repeat(6)).repeat(2)],
    ['uploadBytes', part('a', 'x'.repeat(1000), '; filename="a"')],
  ])('names the limit %s', async (limit, body) => {
    const { post } = await taking({ a: file }, { limits: { parts: 3, bodyBytes: 10, uploadBytes: 1000 } });
    expect(await post(body + END, TYPE)).toMatchObject({
      status: 413,
      body: { detail: expect.stringContaining(`limits.${limit}`) },
    });
  });
});

describe('a large upload', () => {
  it('is spooled to disk, lasts for the tasks, and is removed', async () => {
    const temp = ownTempFolder();
    const bytes = randomBytes(3_000_000);
    let found = [];
    const handler = inject({ tasks: backgroundTasks }, ({ body }, { tasks }) => {
      tasks.add(async () => {
        found = [temp().length, Buffer.from(await body.a.arrayBuffer()).equals(bytes)];
      });
      return { status: 200, body: {} };
    });
    const { app, listen } = await taking({ a: file }, { handler });
    const body = new FormData();
    body.set('a', new Blob([bytes]), 'a.bin');
    await (await fetch(`${await listen()}/items`, { method: 'POST', body })).text();
    await app.close();
    expect([found, temp()]).toEqual([[1, true], []]);
  });

  it('is removed when its sender leaves', async () => {
    const temp = ownTempFolder();
    const { listen, seen, logged } = await taking({ a: file });
    const { socket } = await rawConnection(await listen());
    socket.write(`POST /items HTTP/1.1\r\nHost: x\r\nContent-Type: ${TYPE}\r\nContent-Length: 9000000\r\n\r\n`);
    socket.write(part('a', 'x'.repeat(3_000_000), '; filename="a"'));
    await vi.waitFor(() => expect(temp()).toHaveLength(1), 10_000);
    socket.destroy();
    await vi.waitFor(() => expect(temp()).toEqual([]), 10_000);
    expect([seen, logged]).toEqual([[], []]);
  });
});

describe('a part that is named with brackets', () => {
  it('is held to the media types of its field', async () => {
    const encoding = { scans: { contentType: 'image/png' } };
    const { post } = await taking({ scans: { type: 'array', items: file } }, { encoding });
    const answer = await post(part('scans[]', 'a', '; filename="a"\r\nContent-Type: text/html') + END, TYPE);
    expect(faultsOf(answer)).toEqual(['value_error body.scans[]']);
  });

  it('is a file only where the schema has one', async () => {
    const owner = { type: 'object', required: ['name'] };
    const { post, seen } = await taking({ meta: { type: 'object', properties: { owner, scan: file } } });
    expect(faultsOf(await post(part('meta[owner]', 'a', '; filename="a"') + END, TYPE))).toEqual([
      'dict_type body.meta.owner',
    ]);
    await post(part('meta[scan]', 'a') + END, TYPE);
    expect(await seen[0].body.meta.scan.text()).toBe('a');
  });
});
