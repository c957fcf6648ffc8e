/** From what a handler returns to what is sent. Anything that breaks the contract throws a `ReplyError`. */
import type { Media, Operation, Response } from '../contract/model.js';
import type { Codec } from '../http/codec.js';
import { isHeaderValue } from '../http/headers.js';
import { essenceOf, isJson, mediaFor } from '../http/media-type.js';
import { bodyWriter, type Chunk, type Streamed, streamOf, type WriteBody } from '../http/reply-body.js';
import { type HeaderMap, writeHeaders } from '../http/reply-headers.js';
import { hasNoBody, responseFor } from '../http/responses.js';
import { type Output, ReplyError } from '../schema/output.js';
import type { Reply } from './exchange.js';

export interface Written {
  status: number;
  headers: HeaderMap;
  body: Chunk | Blob | Streamed | undefined;
}

export type WriteReply = (reply: Reply) => Written;

interface Form {
  header: string;
  write: WriteBody;
}

export interface ReplySetting {
  output: Output;
  codecs: Record<string, Codec>;
}

/** The type to send for a declared range. */
function usualType({ type, kind }: Media): string {
  if (!type.includes('*')) return type;
  return kind === 'json' ? 'application/json' : kind === 'text' ? 'text/plain' : 'application/octet-stream';
}

function formOf(media: Media, contentType: string, { output, codecs }: ReplySetting): Form {
  const isBareText = contentType.startsWith('text/') && !contentType.includes(';') && media.kind !== 'events';
  return {
    header: isBareText ? `${contentType}; charset=utf-8` : contentType,
    write: bodyWriter(media, essenceOf(contentType), output, codecs),
  };
}

function responseWriter(operation: Operation, status: number, response: Response, setting: ReplySetting): WriteReply {
  const { content, headers: declared } = response;
  const needsHeaders = declared.some(({ required }) => required);
  const headersOf = ({ headers }: Reply): HeaderMap =>
    headers || needsHeaders ? writeHeaders(headers ?? {}, declared, setting.output) : {};

  if (status === 101 && operation.websocket) {
    const write = setting.output.writer(operation.websocket.send, ['message']);
    return (reply) => ({ status, headers: headersOf(reply), body: streamOf(reply.body, write) });
  }
  const main = content.find(({ type }) => isJson(type)) ?? content[0];
  if (!main || hasNoBody(status)) {
    return (reply) => {
      if (reply.body !== undefined && reply.body !== null)
        throw new ReplyError(`body: the ${status} response has none`);
      return { status, headers: headersOf(reply), body: undefined };
    };
  }

  const forms = new Map(content.map((media) => [usualType(media), formOf(media, usualType(media), setting)]));
  const usual = forms.get(usualType(main));
  const formFor = (contentType: string): Form | undefined => {
    const isType = contentType.includes('/') && isHeaderValue(contentType);
    const media = isType ? mediaFor(content, essenceOf(contentType)) : undefined;
    return media && (media.type === contentType ? forms.get(contentType) : formOf(media, contentType, setting));
  };
  return (reply) => {
    const { body } = reply;
    const headers = headersOf(reply);
    const named = reply.contentType ?? headers['content-type']?.toString();
    const form =
      named !== undefined
        ? formFor(named)
        : (typeof body === 'object' && body instanceof Blob && formFor(body.type)) || usual;
    if (!form)
      throw new ReplyError(`contentType: the ${status} response is ${content.map(({ type }) => type).join(' or ')}`);
    headers['content-type'] = form.header;
    return { status, headers, body: body === undefined && operation.method === 'HEAD' ? undefined : form.write(body) };
  };
}

export function replyWriter(operation: Operation, setting: ReplySetting): WriteReply {
  const writers = new Map<unknown, WriteReply>();
  const writerFor = (status: number): WriteReply => {
    const isStatus = Number.isInteger(status) && (status >= 200 ? status < 600 : status === 101 && operation.websocket);
    if (!isStatus) throw new ReplyError('A handler returns { status, body }, with a status from 200 to 599');
    const response = responseFor(operation, status);
    if (!response)
      throw new ReplyError(`status: ${status} is not among ${Object.keys(operation.responses).join(', ')}`);
    const write = responseWriter(operation, status, response, setting);
    writers.set(status, write);
    return write;
  };
  return (reply) => (writers.get(reply?.status) ?? writerFor(reply?.status))(reply);
}
