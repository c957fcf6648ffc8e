/** What a supervisor tells each of its workers to do. */
export interface Plan {
  /** The module whose default export makes the app, as the user named it. */
  entry: string;
  host: string;
  port: number;
  deadlineMs: number;
}

/** What a worker tells its supervisor, once. */
export type Report = { start: 'listening'; url: string } | { start: 'failed'; message: string };

export const STOP = 'keelson:stop';

/** Time past the deadline, for the providers' clean-up, before a worker is ended by force. */
export const GRACE_MS = 2000;
