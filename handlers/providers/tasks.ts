import { logger, provide } from 'keelson';
import { workerPool } from 'keelson/workers';
import { Loop } from '../background/loop.js';
import { type Jobs, TaskRunner } from '../background/task-runner.js';
import { saveAvatar } from '../storage/users.js';
import { db } from './database.js';
import { sendMail } from './mailer.js';

const artist = workerPool<typeof import('../formats/avatar.js')>(new URL('../formats/avatar.js', import.meta.url));

const jobs = provide(
  { scope: 'app', use: { db, sendMail, artist } },
  ({ db, sendMail, artist }): Jobs => ({
    welcome_mail: (user) =>
      sendMail({
        to: user.email,
        subject: 'Welcome to the Keelson Shop',
        text: `Hello ${user.username},\n\nYour account is ready. Happy shopping!\n`,
      }),
    avatar: async (user) => saveAvatar(db, user.id, await artist.run('drawAvatar', user.id)),
  }),
);

/** Also looks out for tasks that need another attempt, or that a crash has left behind. */
export const taskRunner = provide({ scope: 'app', use: { db, jobs, logger } }, async function* ({ db, jobs, logger }) {
  const runner = new TaskRunner(db, jobs, logger);
  const sweep = new Loop({ name: 'Looking for tasks', everyMs: 1_000, logger }, (stopping) =>
    runner.runAllDue(stopping),
  );
  try {
    yield runner;
  } finally {
    await sweep.stop();
  }
});
