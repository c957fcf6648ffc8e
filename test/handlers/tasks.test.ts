import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { provide } from 'keelson';
import { PNG } from 'pngjs';
import { SMTPServer } from 'smtp-server';
import { describe, expect, it, onTestFinished } from 'vitest';
import { sendMail } from '../../handlers/providers/mailer.js';
import { advanceTask, insertTask } from '../../handlers/storage/tasks.js';
import { timestamp } from '../../handlers/storage/time.js';
import { bodyOf } from './rig/counter.js';
import { openShop, type TestShop } from './rig/shop.js';

const stateOf = ({ admin }: TestShop, task_id: string) =>
  expect.poll(() => bodyOf(200, admin.getTask({ path: { task_id } })), { timeout: 30_000 });

async function startMailServer({ refusals = 0 } = {}) {
  const mails: { to: string[]; source: string }[] = [];
  let refused = 0;
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    onMailFrom: (_address, _session, done) => done(refused++ < refusals ? new Error('Try later') : null),
    async onData(stream, { envelope }, done) {
      mails.push({ to: envelope.rcptTo.map(({ address }) => address), source: await text(stream) });
      done();
    },
  });
  const socket = server.listen(0, '127.0.0.1');
  await once(socket, 'listening');
  onTestFinished(() => void server.close());
  return { mails, url: `smtp://127.0.0.1:${(socket.address() as AddressInfo).port}` };
}

describe('registering', () => {
  it('draws an avatar, and logs the mail when there is no SMTP server', async () => {
    const shop = await openShop();
    const { user, token } = await shop.customer();
    await stateOf(shop, user.tasks.avatar).toMatchObject({ kind: 'avatar', status: 'completed', attempts: 1 });
    await stateOf(shop, user.tasks.welcome_mail).toMatchObject({ kind: 'welcome_mail', status: 'completed' });

    const response = await shop.app.fetch('http://shop/users/me/avatar', {
      headers: { authorization: `Bearer ${token}` },
    });
    expect(PNG.sync.read(Buffer.from(await response.arrayBuffer()))).toMatchObject({ width: 252, height: 252 });
    expect(shop.logs).toContainEqual(
      expect.objectContaining({ to: user.email, subject: 'Welcome to the Keelson Shop' }),
    );
  });

  it('sends one mail by SMTP, though the first attempt is refused', async () => {
    const { url, mails } = await startMailServer({ refusals: 1 });
    const shop = await openShop({ SMTP_URL: url, MAIL_FROM: 'shop@example.com' });
    const { user } = await shop.customer({ username: 'ada', email: 'ada@example.com' });

    await stateOf(shop, user.tasks.welcome_mail).toMatchObject({ status: 'completed', attempts: 2 });
    expect(mails).toEqual([
      { to: ['ada@example.com'], source: expect.stringMatching(/From: shop@example.com.*Hello ada,/s) },
    ]);
  });
});

describe('a task whose process has died', () => {
  async function abandoned({ db, admin }: TestShop, attempts: number, leaseMs = -1) {
    const { id } = await bodyOf(200, admin.getMe());
    return db.transaction().execute(async (transaction) => {
      const task = await insertTask(transaction, id, 'welcome_mail');
      await advanceTask(transaction, task, { status: 'running', attempts, due_at: timestamp(leaseMs) });
      return task.id;
    });
  }

  it('is taken over once its lease is up, by one instance, and fails after its third attempt', async () => {
    let sent = 0;
    const counting = provide({ scope: 'app' }, () => async () => void sent++);
    const shop = await openShop({}, [[sendMail, counting]]);
    await openShop(shop.env, [[sendMail, counting]]);
    const [leased, expired, spent] = [
      await abandoned(shop, 1, 600_000),
      await abandoned(shop, 1),
      await abandoned(shop, 3),
    ];

    await stateOf(shop, expired).toMatchObject({ status: 'completed', attempts: 2 });
    await stateOf(shop, spent).toMatchObject({ status: 'failed', attempts: 3 });
    await stateOf(shop, leased).toMatchObject({ status: 'running', attempts: 1 });
    expect(sent).toBe(1);
  });

  it('is reported as failed if its last attempt throws', async () => {
    const shop = await openShop({ SMTP_URL: (await startMailServer({ refusals: 9 })).url });
    await stateOf(shop, await abandoned(shop, 2)).toMatchObject({ status: 'failed', attempts: 3 });
  });
});
