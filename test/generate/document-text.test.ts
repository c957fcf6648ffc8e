import { createApp } from 'keelson';
import { beforeAll, describe, expect, it } from 'vitest';
import { typeChecker } from '../../scripts/corpus/type-check.js';
import { scaffold } from '../../src/generate/scaffold.js';
import { Project } from './project.js';

const ESCAPE = 'globalThis.escaped = true';
const TEXTS = [
  `*/ ${ESCAPE}; /*`,
  `\` + (${ESCAPE}) + \``,
  `\${${ESCAPE}}`,
  `'; ${ESCAPE}; '\\`,
  `a\u2028${ESCAPE}\u2029b\r\n\0\u202e\ud800`,
  '@ts-expect-error',
  '../../outside',
  ...['__proto__', 'new', 'default', 'class', 'delete', '200', '1e3', '商品', 'handlers', 'HttpError', 'api', 'index'],
  ...['File', 'Date', 'Error', 'Record', 'Promise', 'Omit', 'Blob', 'Schemas', 'a-b', 'a_b', 'AB', 'ABInput'],
];

const each = (make: (text: string) => object) => Object.fromEntries(TEXTS.map((text) => [text, make(text)]));
const refTo = (name: string) => ({
  $ref: `#/components/schemas/${name.replaceAll('/', '~1').replace(/[%\s\0]/g, encodeURIComponent)}`,
});

function operationFor(text: string) {
  const content = { 'application/json': { schema: refTo(text) } };
  return {
    ...{ operationId: text, summary: text, description: text, tags: [text] },
    security: [{ [text]: [] }],
    parameters: [{ name: 'q', in: 'query', description: text, schema: { enum: [text], default: text } }],
    requestBody: { description: text, content },
    responses: { 200: { description: text, content }, 501: { description: text } },
  };
}

const project = new Project();
let files: string[];

beforeAll(async () => {
  const { contract, changed } = await project.generate({
    paths: Object.fromEntries(TEXTS.map((text, index) => [`/${index}`, { post: operationFor(text) }])),
    components: {
      securitySchemes: each((text) => ({ type: 'http', scheme: 'bearer', description: text })),
      schemas: each((text) => ({
        description: text,
        properties: {
          [text]: { description: text, enum: [text] },
          when: { type: 'array', items: { type: 'string', format: 'date' } },
          file: { type: 'string', format: 'binary' },
        },
      })),
    },
  });
  const scaffolded = await scaffold(contract.model, {
    handlersDir: project.path('handlers'),
    generatedDir: project.path('generated'),
  });
  files = [...changed, ...scaffolded.files];
});

describe("a document's text", () => {
  it('gives generated and scaffolded code that compiles', () => {
    expect(files.flatMap(typeChecker(files))).toEqual([]);
  });

  it('names no file outside the handlers folder', () => {
    expect(files.filter((path) => !/^\/(generated|handlers)\/[^/]+$/.test(path.slice(project.root.length)))).toEqual(
      [],
    );
  });

  it('runs nothing, and arrives unchanged in the contract, the handlers and the client', async () => {
    const [{ contract }, { createClient }, { handlers }, { security }] = await Promise.all(
      ['generated/index', 'generated/client', 'handlers/index', 'handlers/security'].map(
        (name) => import(project.path(`${name}.ts`)),
      ),
    );
    expect(Object.keys(security).sort()).toEqual(TEXTS.toSorted());
    const app = await createApp({ spec: contract, handlers, security: each(() => () => ({ user: 1 })), logger: false });
    const client = createClient({ baseUrl: 'http://test', fetch: app.fetch });
    for (const text of TEXTS) {
      const { status } = await client[text]({ auth: { [text]: 'token' }, body: { [text]: text } });
      expect([text, status]).toEqual([text, 501]);
    }
    expect(globalThis).not.toHaveProperty('escaped');
  });
});
