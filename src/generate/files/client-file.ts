import { isDeepStrictEqual } from 'node:util';
import { defaultMedia } from '../../client/encode-body.js';
import { callableOperations, isUntypedEventStream, Planner } from '../../client/planner.js';
import type { Media, Operation, RequestBody, Response } from '../../contract/model.js';
import { Names, pascalCase } from '../names.js';
import {
  block,
  docComment,
  enclose,
  indent,
  member,
  objectType,
  typeAlias,
  unionType,
  valueSource,
} from '../source-text.js';
import {
  groupByBody,
  isBodiless,
  mediaTypeType,
  operationComment,
  optionalMember,
  parametersIn,
  parametersType,
  type Scope,
  statusType,
  typeIn,
  valueType,
} from './operation-parts.js';

const RUNTIME = 'keelson/client';
const JSON_RESPONSE = { content: [{ type: 'application/json', kind: 'json' }] };
const PLACES = { path: 'path', query: 'query', headers: 'header', cookies: 'cookie' } as const;

function sentBodyType(scope: Scope, media: Media): string {
  if (media.kind === 'binary' || media.kind === 'custom') return scope.module.type('Upload', RUNTIME);
  if (media.kind !== 'events' && media.kind !== 'lines') return valueType(scope, media, 'input');
  const item = typeIn(scope, media.itemSchema ?? true, 'input');
  return unionType([enclose('ReadonlyArray<', item, '>'), enclose('AsyncIterable<', item, '>')]);
}

/** For each type of body, its members of the input. */
function bodyChoices(scope: Scope, body: RequestBody): string[][] {
  const comment = docComment({ description: body.description });
  const usual = defaultMedia(body.content);
  return [...groupByBody(body.content, (media) => sentBodyType(scope, media))].map(([type, content]) => [
    body.required ? member('body', type, { comment }) : optionalMember('body', type, comment),
    member('contentType', unionType(content.map(mediaTypeType)), {
      optional: content.some((media) => media === usual),
    }),
  ]);
}

/** A browser sends its own cookies, so a call never has to. */
function isDemanded(operation: Operation, place: (typeof PLACES)[keyof typeof PLACES]): boolean {
  return place !== 'cookie' && parametersIn(operation, place).some((parameter) => parameter.required);
}

function inputType(scope: Scope, operation: Operation): string {
  const members = Object.entries(PLACES).flatMap(([name, place]) => {
    const parameters = parametersIn(operation, place);
    const declared = parameters.length > 0 ? [parametersType(scope, parameters, 'input')] : [];
    const type = [...declared, ...(place === 'header' ? ['Record<string, unknown>'] : [])].join(' & ');
    if (type === '') return [];
    return isDemanded(operation, place) ? member(name, type) : optionalMember(name, type);
  });
  const options = `${scope.module.type('CallOptions', RUNTIME)}<Credentials>`;
  const choices = operation.body ? bodyChoices(scope, operation.body) : [];
  if (choices.length < 2) return `${options} & ${block([...members, ...choices.flat()])}`;
  return `${options} & ${block(members)} & ${enclose('(', unionType(choices.map(objectType)), ')')}`;
}

function receivedBodyType(scope: Scope, media: Media): string {
  if (isUntypedEventStream(media)) return `AsyncIterable<${scope.module.type('ServerSentEvent', RUNTIME)}>`;
  if (media.kind === 'json' || media.kind === 'text') return valueType(scope, media, 'output');
  if (media.kind !== 'events' && media.kind !== 'lines') return 'Blob';
  return enclose('AsyncIterable<', typeIn(scope, media.itemSchema ?? true, 'output'), '>');
}

function resultsFor(scope: Scope, operation: Operation, key: string, response: Response): string[] {
  const headers = response.headers.filter(({ name }) => name !== 'set-cookie');
  const result = (body: string, contentType: string): string => {
    const declared = headers.length > 0 ? [parametersType(scope, headers, 'output')] : [];
    const types = [statusType(scope, operation, key), body, contentType, ...declared];
    const name = scope.module.type('Result', RUNTIME);
    const line = `${name}<${types.join(', ')}>`;
    if (!line.includes('\n')) return line;
    return `${name}<\n${types.map((type) => (type.startsWith('\n') ? type.slice(1) : indent(type))).join(',\n')}\n>`;
  };
  if (response.content.length === 0 || isBodiless(operation, key)) return [result('undefined', 'undefined')];
  const groups = groupByBody(response.content, (media) => receivedBodyType(scope, media));
  return [...groups].map(([body, content]) => result(body, unionType(content.map(mediaTypeType))));
}

function credentialsInterface({ model }: Scope): string {
  const members = Object.entries(model.securitySchemes)
    .filter(([, { type }]) => type !== 'mutualTLS')
    .map(([name, scheme]) => {
      const type = scheme.type === 'basic' ? '{ username: string; password: string }' : 'string';
      return member(name, type, { comment: docComment(scheme) });
    });
  return `/** What each security scheme asks of a client. */\nexport interface Credentials ${block(members)}`;
}

function factory({ module }: Scope): string {
  return `/**
 * Makes a client for browsers and Node. \`baseUrl\` is the server's URL, with the base path.
 *
 * @example
 * const client = createClient({ baseUrl: 'http://127.0.0.1:8000' });
 */
export function createClient(options: ${module.type('ClientOptions', RUNTIME)}<Credentials>): Client {
  return ${module.value('buildClient', RUNTIME)}(plan, options);
}`;
}

function planDeclarations({ model, module }: Scope): string[] {
  const type = module.type('ClientPlan', RUNTIME);
  let isJsonUsed = false;
  const plan = valueSource(new Planner(model).plan(), (part) => {
    if (typeof part === 'function') return module.value(part.name, RUNTIME);
    if (!isDeepStrictEqual(part, JSON_RESPONSE)) return undefined;
    isJsonUsed = true;
    return 'json';
  });
  const json = `const json = { content: [{ type: 'application/json', kind: 'json' as const }] };`;
  return [...(isJsonUsed ? [json] : []), `const plan: ${type} = ${plan};`];
}

export function clientFile(scope: Scope): string {
  const names = new Names();
  const declarations: string[] = [];
  const methods = callableOperations(scope.model).map((operation) => {
    const name = names.claim(pascalCase(operation.id, 'Operation'));
    const results = Object.entries(operation.responses).flatMap((entry) => resultsFor(scope, operation, ...entry));
    declarations.push(
      typeAlias(`${name}Input`, inputType(scope, operation)),
      typeAlias(`${name}Result`, unionType(results)),
    );
    const needsInput = operation.body?.required || Object.values(PLACES).some((place) => isDemanded(operation, place));
    const type = `(input${needsInput ? '' : '?'}: ${name}Input) => Promise<${name}Result>`;
    return member(operation.id, type, { comment: operationComment(operation) });
  });
  return scope.module.source([
    factory(scope),
    `/** A method for each operation, by operationId. */\nexport interface Client ${block(methods)}`,
    credentialsInterface(scope),
    ...declarations,
    ...planDeclarations(scope),
  ]);
}
