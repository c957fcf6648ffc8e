/** Keelson's own extensions of an operation. A slip in one is an error, since no other tool would catch it. */
import type { Limits, WebSocketMessages } from '../model.js';
import { describe, type Node, type Reader } from '../reader.js';
import { didYouMean } from '../suggest.js';
import type { Context } from './context.js';

const limitNames: (keyof Limits)[] = [
  'bodyBytes',
  'uploadBytes',
  'depth',
  'parts',
  'errors',
  'stallMs',
  'messageBytes',
];

export function readLimits(operation: Node, reader: Reader): Partial<Limits> | undefined {
  const node = reader.object(operation, 'x-limits');
  if (!node) return undefined;
  const limits: Partial<Limits> = {};
  for (const [key, value] of Object.entries(node)) {
    const name = limitNames.find((known) => known === key);
    if (!name) {
      const advice = didYouMean(key, limitNames, `Use one of ${limitNames.join(', ')}.`);
      reader.findings.reportKey('bad-extension', node, key, `There is no limit named ${key}. ${advice}`);
    } else if (typeof value === 'number' && Number.isSafeInteger(value) && value > 0) limits[name] = value;
    else
      reader.findings.report(
        'bad-extension',
        node,
        key,
        `${key} cannot be ${describe(value)}. Write a whole number above 0.`,
      );
  }
  return limits;
}

/** A direction without a schema carries no messages. */
export function readWebSocket(
  operation: Node,
  method: string,
  { reader, schemas }: Context,
): WebSocketMessages | undefined {
  const node = operation['x-websocket'];
  // Other tools use this name as a flag, which describes no messages.
  const messages = typeof node === 'object' ? reader.object(operation, 'x-websocket') : undefined;
  if (!messages)
    return node === undefined || node === false
      ? undefined
      : reader.ignore(operation, 'x-websocket', 'an object with receive and send');
  if (method !== 'GET') {
    reader.findings.reportKey(
      'bad-extension',
      operation,
      'x-websocket',
      `A WebSocket opens with GET, not ${method}. Move this to a get operation.`,
    );
  }
  for (const key of Object.keys(messages).filter((each) => !['receive', 'send', 'description'].includes(each))) {
    reader.findings.reportKey(
      'bad-extension',
      messages,
      key,
      `x-websocket has no ${key}. ${didYouMean(key, ['receive', 'send'], 'Use receive and send.')}`,
    );
  }
  const read = (key: string): WebSocketMessages['send'] => key in messages && schemas.read(messages, key);
  return { receive: read('receive'), send: read('send') };
}
