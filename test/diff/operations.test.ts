import { describe, expect, it } from 'vitest';
import { changesBetween, documentWith, json, ok, operation, verdict } from './versions.js';

const string = { type: 'string' };
const list = { type: 'array', items: string };
const short = { ...string, maxLength: 3 };
const reply = (content, rest = {}) => ({ description: 'Reply', content, ...rest });

const routes = (paths, rest = {}) =>
  documentWith({
    paths: Object.fromEntries(
      Object.entries(paths).map(([route, fields]) => {
        const [method, path] = route.split(' ');
        const parameters = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
          name,
          in: 'path',
          required: true,
          schema: string,
        }));
        return [path, { [method]: { parameters, responses: ok, ...fields } }];
      }),
    ),
    ...rest,
  });
const served = (url) => ({ servers: [{ url }] });
const asking = (...parameters) =>
  operation({ parameters: parameters.map((it) => ({ name: 'q', in: 'query', schema: string, ...it })) });
const body = (content, required = true) => operation({ requestBody: { content, required } });
const answering = (responses) => operation({ responses });
const withHeader = (header) =>
  answering({ 200: reply(undefined, { headers: header && { ETag: { schema: string, ...header } } }) });
const stream = (type, itemSchema) => ({ ...answering({ 200: reply({ [type]: { itemSchema } }) }), openapi: '3.2.0' });
const upload = (encoding) =>
  body({
    'multipart/form-data': {
      schema: { type: 'object', properties: { file: { ...string, format: 'binary' } } },
      encoding: { file: encoding },
    },
  });
const form = (encoding) =>
  body({
    'application/x-www-form-urlencoded': {
      schema: { type: 'object', properties: { tags: list } },
      encoding: { tags: encoding },
    },
  });
const socket = (receive, send) =>
  routes({ 'get /live': { 'x-websocket': { receive, send }, responses: { 101: reply() } } });
const hook = (fields) => documentWith({ webhooks: { shipped: { post: { responses: ok, ...fields } } } });
const hookSending = (schema) => hook({ requestBody: { content: json(schema) } });
const callback = (schema) =>
  operation({
    callbacks: {
      done: { '{$request.query.url}': { post: { requestBody: { content: json(schema) }, responses: ok } } },
    },
  });

const oauth = { type: 'oauth2', flows: { password: { tokenUrl: '/token', scopes: { read: 'Read', write: 'Write' } } } };
const key = { type: 'apiKey', in: 'header', name: 'X-Key' };
const secured = (security, securitySchemes = { oauth, key, other: key }) =>
  operation({ security }, { components: { securitySchemes } });

const text = { 'text/plain': { schema: string } };
const id = { operationId: 'main' };

// biome-ignore format: a row a line
const table = [
  ['a new operation', routes({ 'get /a': {} }), routes({ 'get /a': {}, 'get /b': {} }), 'safe', 'operation-removed'],
  ['another path', routes({ 'get /a': id }), routes({ 'get /b': id }), 'operation-moved', 'operation-moved'],
  ['another method', routes({ 'put /a': id }), routes({ 'post /a': id }), 'operation-moved', 'operation-moved'],
  ['another operationId', routes({ 'get /a': id }), routes({ 'get /a': { operationId: 'other' } }), 'operation-id-changed', 'operation-id-changed'],
  ['a renamed placeholder', routes({ 'get /a/{x}': id }), routes({ 'get /a/{y}': id }), 'none', 'none'],
  ['a renamed placeholder, without ids', routes({ 'get /a/{x}': {} }), routes({ 'get /a/{y}': {} }), 'none', 'none'],
  ['another base path', routes({ 'get /a': id }, served('/v1')), routes({ 'get /a': id }, served('/v2')), 'base-path-changed', 'base-path-changed'],
  ['a prefix moved into the server', routes({ 'get /v1/a': id }), routes({ 'get /a': id }, served('/v1')), 'none', 'none'],
  ['a deprecation', operation({}), operation({ deprecated: true }), 'safe', 'none'],
  ['a summary and tags', operation({}), operation({ summary: 'Words', tags: ['a'] }), 'none', 'none'],
  ['a lower limit', operation({}), operation({ 'x-limits': { bodyBytes: 100 } }), 'limit-changed', 'safe'],
  ['bigint', operation({}), operation({}, { 'x-bigint': true }), 'bigint-changed', 'bigint-changed'],

  ['a new optional parameter', asking(), asking({}), 'safe', 'parameter-removed'],
  ['a new required parameter', asking(), asking({ required: true }), 'parameter-added', 'parameter-removed'],
  ['a parameter that becomes required', asking({}), asking({ required: true }), 'required-changed', 'safe'],
  ['a parameter that moves to a header', asking({}), asking({ in: 'header' }), 'parameter-removed', 'parameter-removed'],
  ["a header's case", asking({ in: 'header', name: 'X-A' }), asking({ in: 'header', name: 'x-a' }), 'none', 'none'],
  ['a narrower parameter', asking({}), asking({ schema: short }), 'bound-changed', 'safe'],
  ["a parameter's default", asking({ schema: { ...string, default: 'a' } }), asking({ schema: { ...string, default: 'b' } }), 'default-changed', 'default-changed'],
  ['a list that is no longer exploded', asking({ schema: list }), asking({ schema: list, explode: false }), 'encoding-changed', 'encoding-changed'],
  ["a list's separator", asking({ schema: list, explode: false }), asking({ schema: list, explode: false, style: 'pipeDelimited' }), 'encoding-changed', 'encoding-changed'],
  ['explode on a scalar', asking({}), asking({ explode: false }), 'none', 'none'],
  ['a parameter that becomes JSON', asking({}), asking({ schema: undefined, content: json(string) }), 'encoding-changed', 'encoding-changed'],
  ['allowReserved', asking({}), asking({ allowReserved: true }), 'safe', 'encoding-changed'],

  ['a new required body', operation({}), body(json(string)), 'body-added', 'body-removed'],
  ['a new optional body', operation({}), body(json(string), false), 'safe', 'body-removed'],
  ['a body that becomes required', body(json(string), false), body(json(string)), 'required-changed', 'safe'],
  ["a request's new media type", body(json(string)), body({ ...json(string), ...text }), 'safe', 'media-type-removed'],
  ["a request's wider media range", body({ 'image/png': {} }), body({ 'image/*': {} }), 'safe', 'media-type-removed'],
  ["a part's wider media range", upload({ contentType: 'image/png' }), upload({ contentType: 'image/*' }), 'safe', 'encoding-changed'],
  ["a form field's style", form({}), form({ explode: false }), 'encoding-changed', 'encoding-changed'],

  ['another success status', answering(ok), answering({ 201: reply() }), 'status-removed status-added', 'status-removed status-added'],
  ['a second success status', answering(ok), answering({ ...ok, 202: reply() }), 'status-added', 'status-removed'],
  ['a new error status', answering(ok), answering({ ...ok, 404: reply() }), 'safe', 'safe'],
  ['a success that becomes a range', answering(ok), answering({ '2XX': reply() }), 'status-added', 'safe'],
  ['an error that leaves the default', answering({ ...ok, default: reply(json(short)) }), answering({ ...ok, 404: reply(json(string)), default: reply(json(short)) }), 'bound-changed', 'safe'],
  ["a reply's first body", answering(ok), answering({ 200: reply(json(string)) }), 'safe', 'body-removed'],
  ["a reply's new media type", answering({ 200: reply(json(string)) }), answering({ 200: reply({ ...json(string), ...text }) }), 'safe', 'media-type-removed'],
  ["a reply's wider media range", answering({ 200: reply({ 'image/png': {} }) }), answering({ 200: reply({ 'image/*': {} }) }), 'media-type-removed', 'safe'],
  ['a new reply header', withHeader(), withHeader({ required: true }), 'safe', 'parameter-removed'],
  ['a reply header that becomes optional', withHeader({ required: true }), withHeader({}), 'required-changed', 'safe'],
  ['a wider reply header', withHeader({ schema: short }), withHeader({}), 'bound-changed', 'safe'],
  ['wider JSON lines', stream('application/jsonl', short), stream('application/jsonl', string), 'bound-changed', 'safe'],
  ['wider events', stream('text/event-stream', { properties: { data: short } }), stream('text/event-stream', { properties: { data: string } }), 'bound-changed', 'safe'],
  ['narrower messages from the client', socket(string, string), socket(short, string), 'bound-changed', 'safe'],
  ['narrower messages to the client', socket(string, string), socket(string, short), 'safe', 'bound-changed'],

  ['new security', secured([]), secured([{ key: [] }]), 'security-changed', 'safe'],
  ['new security for the whole document', operation({}), operation({}, { security: [{ key: [] }], components: { securitySchemes: { key } } }), 'security-changed', 'safe'],
  ['new optional security', secured([]), secured([{}, { key: [] }]), 'none', 'none'],
  ['a new scope', secured([{ oauth: ['read'] }]), secured([{ oauth: ['read', 'write'] }]), 'security-changed', 'safe'],
  ['a second scheme that is demanded too', secured([{ key: [] }]), secured([{ key: [], oauth: [] }]), 'security-changed', 'safe'],
  ['a second scheme to choose from', secured([{ key: [] }]), secured([{ key: [] }, { oauth: [] }]), 'safe', 'security-changed'],
  ['a renamed scheme', secured([{ a: [] }], { a: key }), secured([{ b: [] }], { b: key }), 'none', 'none'],
  ['another scheme of the same kind', secured([{ key: [] }]), secured([{ other: [] }]), 'security-changed', 'security-changed'],
  ['a key that moves to the query', secured([{ key: [] }]), secured([{ key: [] }], { key: { ...key, in: 'query' } }), 'security-changed', 'security-changed'],

  ['a new webhook', operation({}), { ...hook({}), paths: operation({}).paths }, 'safe', 'operation-removed'],
  ["a webhook's wider payload", hookSending(short), hookSending(string), 'bound-changed', 'safe'],
  ["a callback's wider payload", callback(short), callback(string), 'bound-changed', 'safe'],
  ["a webhook's new media type", hookSending(string), hook({ requestBody: { content: { ...json(string), ...text } } }), 'media-type-added', 'safe'],
  ["a webhook's new required header", hook({}), hook({ parameters: [{ name: 'x', in: 'header', required: true, schema: string }] }), 'safe', 'parameter-removed'],
  ["a webhook's narrower answer", hook({ responses: { 200: reply(json(string)) } }), hook({ responses: { 200: reply(json(short)) } }), 'bound-changed', 'safe'],
  ['a second status that a webhook accepts', hook({}), hook({ responses: { ...ok, 204: reply() } }), 'safe', 'status-removed'],
];

describe.each(table)('%s', (_, old, current, done, undone) => {
  it(`gives ${done}, and ${undone} when undone`, async () => {
    expect([await verdict(old, current), await verdict(current, old)]).toEqual([done, undone]);
  });
});

it('matches placeholders by position, not by name', async () => {
  const typed = (path, first) => {
    const parameters = ['x', 'y'].map((name) => ({
      name,
      in: 'path',
      required: true,
      schema: name === first ? short : string,
    }));
    return routes({ [`get ${path}`]: { ...id, parameters } });
  };
  expect(await verdict(typed('/{x}/{y}', 'x'), typed('/{y}/{x}', 'y'))).toBe('none');
  expect(await verdict(typed('/{x}/{y}', 'x'), typed('/{y}/{x}', 'x'))).toBe('bound-changed');
});

it('sees no change when a document moves from Swagger 2.0 or OpenAPI 3.0 to 3.1', async () => {
  const info = { title: 'Test', version: '1' };
  const swagger = {
    swagger: '2.0',
    info,
    produces: ['application/json'],
    paths: {
      '/items': {
        post: { ...id, responses: { 200: { description: 'Reply', schema: { ...string, 'x-nullable': true } } } },
      },
    },
  };
  const older = { ...answering({ 200: reply(json({ ...string, nullable: true })) }), openapi: '3.0.3' };
  const newer = answering({ 200: reply(json({ type: ['string', 'null'] })) });
  expect([await verdict(swagger, newer), await verdict(older, newer)]).toEqual(['none', 'none']);
});

it('goes on comparing the operations under a changed base path', async () => {
  const changes = await changesBetween(
    { ...asking({}), ...served('/v1') },
    { ...asking({ required: true }), ...served('/v2') },
  );
  expect(changes.map(({ message }) => message)).toEqual(['It is now required.', 'The base path went from /v1 to /v2.']);
});
