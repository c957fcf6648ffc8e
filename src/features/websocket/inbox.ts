import type { WebSocket } from 'ws';

/** Past this many unread messages, the socket is not read either. */
const BACKLOG = 16;

/** The checked messages of one WebSocket, for its handler to iterate. It ends when the socket closes. */
export class Inbox implements AsyncIterable<unknown> {
  private readonly messages: unknown[] = [];
  private socket: WebSocket | undefined;
  private isOpen = true;
  private isRead = false;
  private wake = (): void => {};

  attach(socket: WebSocket): void {
    this.socket = socket;
  }

  /** Returns false if no one reads, so that the backlog would only grow. */
  add(message: unknown): boolean {
    const isFull = this.messages.push(message) > BACKLOG;
    if (isFull && this.isRead) this.socket?.pause();
    this.wake();
    return this.isRead || !isFull;
  }

  end(): void {
    this.isOpen = false;
    this.wake();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<unknown> {
    this.isRead = true;
    try {
      while (this.isOpen || this.messages.length > 0) {
        if (this.messages.length > 0) yield this.messages.shift();
        else {
          this.socket?.resume();
          await new Promise<void>((resolve) => {
            this.wake = resolve;
          });
        }
      }
    } finally {
      this.isRead = false;
      this.socket?.resume();
    }
  }
}
