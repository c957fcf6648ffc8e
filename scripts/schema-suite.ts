/**
 * Sends the JSON Schema Test Suite to an app as request bodies, and fails if Keelson is wrong where plain Ajv is right.
 *
 * Usage: npm run schema-suite -- DIR [--all] [--identifiers]
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { createApp } from 'keelson';
import { ContractError } from '../src/contract/diagnostic.js';

interface Group {
  description: string;
  schema: boolean | object;
  tests: { description: string; data: unknown; valid: boolean }[];
}

/** `undefined` where no verdict was given. */
type Verdict = boolean | undefined;

/** Keelson checks formats and fills in defaults, where the suite takes both for mere annotations. */
const skippedFiles = ['format.json', 'content.json', 'default.json'];
const needsIdentifiers = /"\$(id|anchor|dynamicAnchor|dynamicRef)":"|"\$ref":"[^#]|"\$schema":"http:\/\/localhost/;
const component = '#/components/schemas/Subject';

function rewritten(schema: unknown): unknown {
  const move = (value: unknown, key: string): unknown => {
    if (key === '$ref' && typeof value === 'string') return value.replace(/^#(?=\/|$)/, component);
    if (typeof value !== 'object' || value === null || key === 'enum' || key === 'const') return value;
    if (Array.isArray(value)) return value.map((item) => move(item, ''));
    return Object.fromEntries(Object.entries(value).map(([name, child]) => [name, move(child, name)]));
  };
  return move(schema, '');
}

/** The ways in which people put a JSON Schema into a document: the body's schema, and the components. */
const placements: Record<string, (schema: unknown) => [unknown, object]> = {
  inline: (schema) => [schema, {}],
  'as a component': (schema) => [{ $ref: component }, { Subject: schema }],
  'as a component, with its $refs rewritten': (schema) => [{ $ref: component }, { Subject: rewritten(schema) }],
};

async function keelsonVerdicts({ tests }: Group, [schema, schemas]: [unknown, object]): Promise<Verdict[]> {
  const requestBody = { required: true, content: { 'application/json': { schema } } };
  const spec = {
    openapi: '3.1.0',
    info: { title: 'Suite', version: '1' },
    paths: { '/': { post: { operationId: 'send', requestBody, responses: { 204: { description: 'Valid' } } } } },
    components: { schemas },
  };
  const app = await createApp({ spec, handlers: { send: () => ({ status: 204 }) }, logger: false }).catch((error) => {
    if (!(error instanceof ContractError)) throw error;
  });
  if (!app) return [];
  const verdicts: Verdict[] = [];
  for (const { data } of tests) {
    const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(data) };
    const { status } = await app.fetch('http://suite/', request);
    verdicts.push(status === 204 || (status === 422 ? false : undefined));
  }
  await app.close();
  return verdicts;
}

function ajvVerdicts({ schema, tests }: Group): Verdict[] {
  const ajv = new Ajv2020({ strict: false, validateFormats: false, ownProperties: true });
  return tests.map(({ data }) => {
    try {
      return ajv.validate(schema, data);
    } catch {
      return undefined;
    }
  });
}

function groupsIn(folder: string): Group[] {
  const files = readdirSync(folder).filter((file) => file.endsWith('.json') && !skippedFiles.includes(file));
  return files.flatMap((file) => {
    const groups: Group[] = JSON.parse(readFileSync(join(folder, file), 'utf8'));
    return groups.map((group) => ({ ...group, description: `${file}: ${group.description}` }));
  });
}

/** Prints the score, and each test that only Ajv gets right. Gives the number of those. */
async function compare(groups: Group[], placement: string): Promise<number> {
  const score = { tests: 0, keelson: 0, ajv: 0, behind: 0 };
  for (const group of groups) {
    const keelson = await keelsonVerdicts(group, placements[placement]?.(group.schema) ?? [true, {}]);
    const ajv = ajvVerdicts(group);
    for (const [index, { description, valid }] of group.tests.entries()) {
      score.tests++;
      score.keelson += Number(keelson[index] === valid);
      score.ajv += Number(ajv[index] === valid);
      if (keelson[index] === valid) continue;
      const isBehind = ajv[index] === valid;
      score.behind += Number(isBehind);
      if (isBehind || process.argv.includes('--all'))
        console.log(`  ${isBehind ? 'wrong' : 'wrong, as in Ajv'}: ${group.description}: ${description}`);
    }
  }
  console.log(
    `${placement}: Keelson ${score.keelson}, Ajv ${score.ajv} of ${score.tests}; ${score.behind} right only in Ajv`,
  );
  return score.behind;
}

const [given = ''] = process.argv.slice(2);
const folder = [join(given, 'tests/draft2020-12'), join(given, 'draft2020-12'), given].find(
  (each) => given && existsSync(each),
);
const groups = folder ? groupsIn(folder) : [];
if (groups.length === 0) {
  console.error('Name a folder that holds the JSON Schema Test Suite: npm run schema-suite -- DIR');
  process.exit(2);
}
const required = groups.filter(({ schema }) => !needsIdentifiers.test(JSON.stringify(schema)));
for (const placement of Object.keys(placements)) {
  if ((await compare(required, placement)) > 0) process.exitCode = 1;
}
if (process.argv.includes('--identifiers')) {
  console.log('\nTests that need $id, an anchor or a remote, which do not affect the exit code:');
  await compare(
    groups.filter((group) => !required.includes(group)),
    'inline',
  );
}
