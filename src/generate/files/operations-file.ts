import type { Media, Operation, Parameter, Response, Schema } from '../../contract/model.js';
import { Names, pascalCase } from '../names.js';
import { block, docComment, enclose, member, objectType, quote, typeAlias, unionType } from '../source-text.js';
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

const NO_BODY = { body: 'undefined', contentType: 'undefined' };

function requestBodyType(scope: Scope, media: Media): string {
  if (media.kind === 'binary') return 'File';
  if (media.kind !== 'events' && media.kind !== 'lines') return valueType(scope, media, 'parsed');
  return enclose('AsyncIterable<', typeIn(scope, media.itemSchema ?? true, 'parsed'), '>');
}

/** Each body that the handler may get, with the media types that tell it from the others. */
function bodiesOf(scope: Scope, { body, websocket }: Operation): { body: string; contentType: string }[] {
  if (websocket)
    return [{ ...NO_BODY, body: enclose('AsyncIterable<', typeIn(scope, websocket.receive, 'parsed'), '>') }];
  const groups = groupByBody(body?.content ?? [], (media) => requestBodyType(scope, media));
  const bodies = [...groups].map(([type, content]) => ({
    body: type,
    contentType: unionType(content.map(mediaTypeType)),
  }));
  return body?.required ? bodies : [...bodies, NO_BODY];
}

function authType({ module }: Scope, { security }: Operation): string {
  const schemes = [...new Set(security.flatMap((requirement) => Object.keys(requirement)))];
  const alternatives = security.map((requirement) => {
    const members = schemes.map((name) => {
      if (!Object.hasOwn(requirement, name)) return member(name, 'undefined', { optional: true });
      return member(name, `${module.type('UserOf', './security.js')}<${quote(name)}>`);
    });
    return objectType(members);
  });
  return alternatives.length > 0 ? unionType(alternatives) : objectType([]);
}

function requestType(scope: Scope, operation: Operation): string {
  const bodies = bodiesOf(scope, operation);
  const [only] = bodies.length === 1 ? bodies : [];
  const comment = docComment({ description: operation.body?.description });
  const parts = block([
    member('operationId', quote(operation.id)),
    member('path', parametersType(scope, parametersIn(operation, 'path'), 'parsed')),
    member('query', parametersType(scope, parametersIn(operation, 'query'), 'parsed')),
    member('headers', parametersType(scope, parametersIn(operation, 'header'), 'parsed')),
    member('cookies', parametersType(scope, parametersIn(operation, 'cookie'), 'parsed')),
    member('body', only?.body ?? 'unknown', { comment }),
    member('contentType', only?.contentType ?? 'string | undefined'),
    member('auth', authType(scope, operation)),
  ]);
  const request = `${scope.module.type('ApiRequest', 'keelson')}<${parts}>`;
  if (only) return request;
  const choices = bodies.map(({ body, contentType }) =>
    objectType([member('contentType', contentType), member('body', body)]),
  );
  return `${request} & ${enclose('(', unionType(choices), ')')}`;
}

function replyBodyType(scope: Scope, media: Media): string {
  const bytes = (): string => scope.module.type('BinaryBody', 'keelson');
  if (media.kind === 'binary' || media.kind === 'multipart') return bytes();
  if (media.kind === 'events' || media.kind === 'lines') {
    return enclose('AsyncIterable<', typeIn(scope, media.itemSchema ?? true, 'reply'), '>');
  }
  const type = valueType(scope, media, 'reply');
  if (media.kind === 'text' && type === 'string') return bytes();
  return media.kind === 'custom' ? unionType([type, bytes()]) : type;
}

/** Keelson knows more of these headers than a document says. */
function asGiven(header: Parameter): Parameter {
  const text: Schema = { type: ['string'] };
  if (header.name === 'set-cookie') return { ...header, schema: { anyOf: [text, { type: ['array'], items: text }] } };
  if (header.name === 'content-length') return { ...header, required: false };
  const isDate = header.name === 'last-modified' || header.name === 'expires';
  return isDate ? { ...header, schema: { allOf: [header.schema, { format: 'date-time' }] } } : header;
}

function replyHeaders(scope: Scope, { headers }: Response): string {
  const others = scope.module.type('ReplyHeaders', 'keelson');
  if (headers.length === 0) return optionalMember('headers', others);
  const declared = headers.map(asGiven);
  const type = `${parametersType(scope, declared, 'reply')} & ${others}`;
  return declared.some((header) => header.required) ? member('headers', type) : optionalMember('headers', type);
}

function repliesFor(scope: Scope, operation: Operation, key: string, response: Response): string[] {
  const reply = (...members: string[]): string =>
    objectType([
      member('status', statusType(scope, operation, key), { comment: docComment(response) }),
      ...members,
      replyHeaders(scope, response),
    ]);
  if (key === '101' && operation.websocket) {
    return [reply(member('body', enclose('AsyncIterable<', typeIn(scope, operation.websocket.send, 'reply'), '>')))];
  }
  if (response.content.length === 0) return [reply('body?: undefined')];

  const isUnsent = isBodiless(operation, key);
  const isChoice = response.content.length > 1 && !isUnsent;
  return [...groupByBody(response.content, (media) => replyBodyType(scope, media))].map(([body, content]) => {
    const contentType = unionType(content.map(mediaTypeType));
    return reply(
      isUnsent ? optionalMember('body', body) : member('body', body),
      member('contentType', contentType, { optional: !isChoice }),
    );
  });
}

export function operationsFile(scope: Scope): string {
  const names = new Names(['Api']);
  const declarations: string[] = [];
  const handlers = scope.model.operations.map((operation) => {
    const name = names.claim(pascalCase(operation.id, 'Operation'));
    const replies = Object.entries(operation.responses).flatMap((entry) => repliesFor(scope, operation, ...entry));
    declarations.push(
      typeAlias(`${name}Request`, requestType(scope, operation)),
      typeAlias(`${name}Reply`, unionType(replies)),
    );
    const type = `(request: ${name}Request) => ${scope.module.type('MaybePromise', 'keelson')}<${name}Reply>`;
    return member(operation.id, type, { comment: operationComment(operation) });
  });
  const summary = `/** A function for each operation, by operationId. */\nexport interface Handlers ${block(handlers)}`;
  return scope.module.source([summary, ...declarations]);
}
