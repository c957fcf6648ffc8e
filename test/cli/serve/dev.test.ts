import { expect, it } from 'vitest';
import { get, project } from './project.js';

const contract = (reference: string) => `openapi: 3.1.0
info: { title: Greetings, version: '1' }
paths:
  /greeting:
    get:
      operationId: greet
      responses:
        '200':
          description: A greeting
          content:
            application/json:
              schema: { $ref: '${reference}' }
`;

const schema = (field: string) => `{ type: object, properties: { ${field}: { type: string } } }`;
const greeting = (word: string) => `export const body = { short: '${word}', long: '${word} there' };`;

const files = {
  'openapi/openapi.yaml': contract('./greeting.yaml'),
  'openapi/greeting.yaml': schema('short'),
  'handlers/greeting.ts': greeting('hello'),
  'handlers/app.ts': `
    import { createApp } from 'keelson';
    import { contract } from '../openapi/generated/index.js';
    import { body } from './greeting.js';
    export default () => createApp({ spec: contract, handlers: { greet: () => ({ status: 200, body }) }, logger: false });
  `,
};

it('follows edits of the code on the same port, and outlasts broken ones', async () => {
  const { keelson, save } = project({
    ...files,
    'handlers/greeting.ts': 'throw new Error("Not yet"); export let body;',
  });
  const dev = keelson(['dev', '--port', '0']);
  await dev.said(/Not yet\nWaiting for a change\./);
  save('handlers/greeting.ts', greeting('hello'));
  const url = await dev.listening();
  expect(await get(`${url}/greeting`)).toBe('{"short":"hello"}');

  save('handlers/greeting.ts', 'export const body = {;');
  await dev.said(/greeting\.ts:1:\d+.*Still serving the last good version\./s);
  expect(await get(`${url}/greeting`)).toBe('{"short":"hello"}');

  save('handlers/greeting.ts', "export * from '../words/new.js'; console.log('loading'); for (;;);");
  await dev.said(/Cannot find module.*Still serving/s);
  save('words/new.ts', greeting('hi'));
  await dev.said(/loading/);
  save('handlers/greeting.ts', "export * from '../words/new.js';");
  expect(await dev.listening()).toBe(url);
  expect(await get(`${url}/greeting`)).toBe('{"short":"hi"}');

  dev.child.kill('SIGINT');
  expect(await dev.closed).toBe(0);
}, 120_000);

it('regenerates for any file of the contract, and outlasts a broken one', async () => {
  const { keelson, save } = project({ ...files, '../shared/other.yaml': '' });
  const dev = keelson(['dev', '--port', '0']);
  const url = await dev.listening();
  save('openapi/greeting.yaml', schema('long'));
  await dev.listening();
  expect(await get(`${url}/greeting`)).toBe('{"long":"hello there"}');

  save('openapi/openapi.yaml', contract('../../shared/greeting.yaml'));
  await dev.said(/openapi\/openapi\.yaml:12:\d+ error.*Still serving the last good version\./s);
  expect(await get(`${url}/greeting`)).toBe('{"long":"hello there"}');

  save('../shared/greeting.yaml', schema('short'));
  await dev.listening();
  expect(await get(`${url}/greeting`)).toBe('{"short":"hello"}');
}, 120_000);
