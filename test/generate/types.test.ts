import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { STRICTEST, typeChecker } from '../../scripts/corpus/type-check.js';
import { ts } from '../../src/generate/compiler.js';
import { Project } from './project.js';

const ZOO = fileURLToPath(new URL('./fixtures/zoo.yaml', import.meta.url));
const FORMAT_1 = fileURLToPath(new URL('./fixtures/format-1/', import.meta.url));
const STORED = readdirSync(FORMAT_1, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => FORMAT_1 + name);

const PRELUDE = `
import { createApp, inject, provide, redirect } from 'keelson';
import { invalid, testClient } from 'keelson/testing';
import { createClient } from './generated/client.js';
import { contract, type Handlers, type Schemas, type Security, type Validators, type Webhooks } from './generated/index.js';
declare function is<Wanted>(): <Given>(value: Given, ...same: [Given, Wanted] extends [Wanted, Given] ? (0 extends 1 & Given ? [never] : []) : [never]) => void;
declare const all: Handlers;
const client = createClient({ baseUrl: '/' });
const clock = provide({}, () => ({ now: 1 }));
`;

const COMPILES: Record<string, string> = {
  'a status needs no `as const`, in plain, async and injected handlers': `
    const plain: Handlers['addKeeper'] = () => ({ status: 409 });
    const waiting: Handlers['addKeeper'] = async ({ body }) => ({ status: 201, body: { id: 1, name: body.name } });
    const injected: Handlers['addKeeper'] = inject({ clock }, async ({ body }, { clock }) => {
      if (clock.now > 1) return { status: 409 };
      return { status: 201, body: { id: 1, name: body.name, shift: 'night' } };
    });`,
  'injected values need no annotation, in handlers and verifiers': `
    const handler: Handlers['getAnimal'] = inject({ clock }, ({ path }, { clock }) => {
      is<number>()(clock.now); is<number>()(path.id);
      return { status: 404 };
    });
    const security: Partial<Security> = {
      bearer: inject({ clock }, async ({ token }, { clock }) => (token ? { user: { id: clock.now } } : null)),
      basic: ({ username, password }) => (password ? { user: username } : null),
    };`,
  'a default makes an input non-optional for a handler, unless it breaks its schema': `
    const list: Handlers['listKeepers'] = ({ query, headers, cookies }) => {
      is<number>()(query.limit); is<'up' | 'down' | undefined>()(query.order);
      is<string>()(headers['x-tenant']); is<string | undefined>()(cookies.theme);
      return { status: 200, body: [], headers: { 'x-total': 0, 'x-other': 'a' } };
    };
    const add: Handlers['addKeeper'] = ({ body }) => {
      is<'day' | 'night'>()(body.shift); is<('day' | 'night')[] | undefined>()(body.trainees?.map((one) => one.shift));
      return { status: 409 };
    };`,
  'a client may leave out what has a default': `
    client.listKeepers({ headers: { 'x-tenant': 'a' } });
    client.addKeeper({ body: { name: 'Ada', password: 'secret' } });
    client.goHome();`,
  'a reply may hold a Date, a readonly array and undefined, and need not hold a writeOnly field': `
    const none = [] as const;
    const add: Handlers['addKeeper'] = () => ({ status: 201, body: { id: 1, name: 'Ada', hired: new Date(), trainees: none, shift: undefined } });`,
  'Schemas has each schema as it is written': `
    declare const keeper: Schemas['Keeper'];
    is<number>()(keeper.id); is<string>()(keeper.password); is<string | undefined>()(keeper.hired);
    declare const payload: Webhooks['onFed'];
    is<'fish' | 'mice'>()(payload.food);`,
  'contentType narrows the body, and an upload is a File only outside JSON': `
    const put: Handlers['putPhoto'] = ({ body, contentType }) => {
      if (contentType === 'application/json') is<string>()(body.image);
      else if (contentType === 'multipart/form-data') is<File>()(body.image);
      else is<File | undefined>()(body);
      return { status: 200, contentType: 'image/png', body: new Uint8Array() };
    };
    client.putPhoto({ path: { id: 1 }, contentType: 'multipart/form-data', body: { image: new Blob([]) } });`,
  'auth follows the requirements, with the users that the project declares': `
    declare module './generated/index.js' { interface Users { bearer: { id: number }; basic: string } }
    const add: Handlers['addKeeper'] = ({ auth }) => (is<number>()(auth.bearer.id), { status: 409 });
    const get: Handlers['getAnimal'] = ({ auth }) => {
      if (!auth.bearer) is<string>()(auth.basic);
      return { status: 404 };
    };
    const put: Handlers['putPhoto'] = ({ auth }) => { is<{ id: number } | undefined>()(auth.bearer); throw new Error(); };`,
  'a range and default cover the other statuses': `
    const range: Handlers['getAnimal'] = async () => ({ status: 418, body: { reason: 'tea' } });
    const other: Handlers['getAnimal'] = async () => ({ status: 503, body: 'later' });`,
  'a result narrows by status, and a discriminated union by its tag': `
    const result = await client.getAnimal({ path: { id: 1 } });
    if (result.status === 200 && result.body.kind === 'cat') is<number>()(result.body.lives);
    if (result.status === 404) is<undefined>()(result.body);
    if (result.status === 400) is<string>()(result.body.reason);
    if (result.status === 500) is<string>()(result.body);
    is<number>()((await client.listKeepers({ headers: { 'x-tenant': 'a' } })).headers['x-total']);`,
  'streams and WebSockets are async iterables of items': `
    const watch: Handlers['watchFeedings'] = inject({ clock }, async () => ({
      status: 200,
      body: (async function* () { yield { food: 'fish', at: new Date() }; })(),
    }));
    const radio: Handlers['openRadio'] = ({ body }) => ({
      status: 101,
      body: (async function* () { for await (const { channel } of body) yield { food: 'mice', at: new Date(channel) }; })(),
    });
    for await (const feeding of (await client.watchFeedings()).body) is<string>()(feeding.at);`,
  'redirect is a reply': `const home: Handlers['goHome'] = async () => redirect('/keepers');`,
  'a validator gets the value as a handler does': `
    const validators: Validators = { Keeper: (keeper, refuse) => (keeper.shift.length > 3 ? refuse('No', 'shift') : keeper) };`,
  "createApp takes some of the handlers with '501' or 'mock'": `
    await createApp({ spec: contract, handlers: all });
    await createApp({ spec: contract, handlers: { goHome: () => redirect('/') }, unimplemented: '501' });
    await createApp({ spec: contract, handlers: { addKeeper: async () => ({ status: 409 }) }, unimplemented: 'mock' });`,
  'a handler without parameters keeps its literals inside createApp': `
    await createApp({ spec: contract, unimplemented: '501', handlers: {
      addKeeper: () => ({ status: 201, body: { id: 1, name: 'a', trainees: [{ id: 2, name: 'b', shift: 'night' }] } }),
      watchFeedings: async () => ({ status: 200, body: (async function* () { yield { food: 'fish', at: '' }; })() }),
    } });`,
  'an app whose document is read at start takes any handler': `
    const app = await createApp({ spec: 'api.yaml', handlers: { a: inject({ clock }, ({ query }) => ({ status: 200, body: query.a })) } });
    await testClient(app, { auth: { a: 'b', c: { username: 'a', password: 'b' } } }).a?.({ query: { a: 1 } });`,
  'the test client has the types of the generated one': `
    const tester = testClient(await createApp({ spec: contract, handlers: all }), {
      auth: { bearer: 'a', basic: { username: 'a', password: 'b' } },
    });
    is<201 | 409>()((await tester.addKeeper({ body: { name: invalid(1), password: 'a' } })).status);`,
};

const FAILS: Record<string, [source: string, message: string]> = {
  'a missing handler': [
    'const { goHome, ...handlers } = all; await createApp({ spec: contract, handlers });',
    "Property 'goHome' is missing",
  ],
  'an operation that was added to the contract': [
    "import type { Handlers as Later } from './later/index.js'; const handlers: Later = { ...all };",
    "Property 'countVisitors' is missing",
  ],
  'an undeclared status': [
    "const add: Handlers['addKeeper'] = async () => ({ status: 418 });",
    "Type '418' is not assignable",
  ],
  'an undeclared status in an injected handler': [
    "const add: Handlers['addKeeper'] = inject({ clock }, async () => ({ status: 418 }));",
    "Type '418' is not assignable",
  ],
  'a wrong body': [
    "const add: Handlers['addKeeper'] = () => ({ status: 201, body: { id: 'one', name: 'Ada' } });",
    "Type 'string' is not assignable to type 'number'",
  ],
  'a body without a required field': [
    "const add: Handlers['addKeeper'] = async () => ({ status: 201, body: { id: 1 } });",
    "Property 'name' is missing",
  ],
  "a range's body under an exact status": [
    "const get: Handlers['getAnimal'] = () => ({ status: 404, body: { reason: 'gone' } });",
    "'{ reason: string; }' is not assignable to type 'undefined'",
  ],
  'a misspelt parameter': [
    "const list: Handlers['listKeepers'] = ({ query }) => { throw query.limt; };",
    "Did you mean 'limit'?",
  ],
  'a readOnly field in a request': [
    "const add: Handlers['addKeeper'] = ({ body }) => { throw body.id; };",
    "Property 'id' does not exist on type 'KeeperParsed'",
  ],
  'a writeOnly field in a result': [
    "(await client.listKeepers({ headers: { 'x-tenant': 'a' } })).body[0]?.password;",
    "Property 'password' does not exist on type 'KeeperOutput'",
  ],
  'a reply without a required header': [
    "const list: Handlers['listKeepers'] = () => ({ status: 200, body: [] });",
    "Property 'headers' is missing",
  ],
  'a reply without contentType where there are several': [
    "const put: Handlers['putPhoto'] = () => ({ status: 200, body: new Uint8Array() });",
    "Property 'contentType' is missing",
  ],
  'a redirect with an undeclared status': [
    "const home: Handlers['goHome'] = () => redirect('/', 303);",
    "Type '303' is not assignable to type '307'",
  ],
  'a call without its path': ['client.getAnimal({});', "Property 'path' is missing"],
  'an unknown scheme': ["createClient({ baseUrl: '/', auth: { baerer: 'a' } });", "'baerer' does not exist"],
  'a validator for a schema that no request holds': [
    'const validators: Validators = { Owl: () => undefined };',
    "'Owl' does not exist in type 'Validators'",
  ],
};

const project = new Project();
const paths = new Map<string, string>();
let check: ReturnType<typeof typeChecker>;

beforeAll(async () => {
  await project.generate(ZOO);
  const later = parse(readFileSync(ZOO, 'utf8'));
  later.paths['/visitors'] = { get: { operationId: 'countVisitors', responses: { 204: { description: 'None' } } } };
  await project.generate(later, 'later');
  project.write(
    'later/index.ts',
    project
      .read('later/index.ts')
      .replace('interface Users {}', 'interface Users { bearer: { id: number }; basic: string }'),
  );

  const sources = [...Object.values(COMPILES), ...Object.values(FAILS).map(([source]) => source)];
  for (const source of sources) paths.set(source, project.write(`case-${paths.size}.ts`, PRELUDE + source));
  check = typeChecker([...paths.values(), ...STORED], { ...STRICTEST, noUnusedLocals: false });
});

const errorsIn = (source: string) => check(paths.get(source) ?? '').map(({ message }) => message);

describe('the generated types', () => {
  it.each(Object.entries(COMPILES))('%s', (_, source) => {
    expect(errorsIn(source)).toEqual([]);
  });

  it.each(Object.entries(FAILS))('give one readable error for %s', (_, [source, message]) => {
    expect(errorsIn(source)).toEqual([expect.stringContaining(message)]);
  });

  it('of release 0.1 still compile', () => {
    expect(STORED).toHaveLength(7);
    expect(STORED.flatMap(check)).toEqual([]);
  });

  it("give a client that compiles for a browser, without Node's types", () => {
    const client = project.path('generated/client.ts');
    const inBrowser = typeChecker([client], {
      ...STRICTEST,
      lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'],
      types: [],
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
    });
    expect([client, project.path('generated/schemas.ts')].flatMap(inBrowser)).toEqual([]);
  });
});
