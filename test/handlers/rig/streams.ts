import { on, once } from 'node:events';
import { onTestFinished } from 'vitest';
import { type ClientOptions, WebSocket } from 'ws';

/** Opens `/stock`, and gives a function that waits for its next messages. */
export async function watchStock(url: string, options?: ClientOptions) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/stock`, options);
  const messages = on(socket, 'message');
  await once(socket, 'open');
  onTestFinished(() => socket.terminate());
  return async (count: number) => {
    const received: unknown[] = [];
    while (received.length < count) received.push(JSON.parse((await messages.next()).value[0]));
    return received;
  };
}

export async function statusesIn(events: AsyncIterable<{ status: string }>) {
  const statuses: string[] = [];
  for await (const { status } of events) statuses.push(status);
  return statuses;
}
