import { backgroundTasks, HttpError, inject } from 'keelson';
import { clientKey } from 'keelson/rate-limit';
import type { Handlers } from '../openapi/generated/index.js';
import { db } from './providers/database.js';
import { loginLimit } from './providers/login-limit.js';
import { passwords } from './providers/passwords.js';
import { taskRunner } from './providers/tasks.js';
import { tokens } from './providers/tokens.js';
import { insertTask } from './storage/tasks.js';
import { findUserByName, insertUser } from './storage/users.js';

export const register: Handlers['register'] = inject(
  { db, passwords, taskRunner, backgroundTasks },
  async ({ body }, { db, passwords, taskRunner, backgroundTasks }) => {
    const { email, username, full_name = null } = body;
    const password_hash = await passwords.hash(body.password);

    return db.transaction().execute(async (transaction) => {
      const user = await insertUser(transaction, { email, username, full_name, password_hash, role: 'customer' });
      if (!user) {
        const taken = (await findUserByName(transaction, username)) ? 'username' : 'email';
        throw new HttpError(400, `That ${taken} is taken`);
      }
      const mail = await insertTask(transaction, user.id, 'welcome_mail');
      const avatar = await insertTask(transaction, user.id, 'avatar');
      backgroundTasks.add(() => Promise.all([taskRunner.run(mail), taskRunner.run(avatar)]));

      // Keelson sends only the fields that the contract names, so the hash stays here.
      return { status: 201, body: { ...user, tasks: { welcome_mail: mail.id, avatar: avatar.id } } };
    });
  },
);

export const login: Handlers['login'] = inject(
  { db, passwords, tokens, loginLimit },
  async (request, { db, passwords, tokens, loginLimit }) => {
    const { username, password } = request.body;
    const user = await loginLimit.attempt(clientKey(request), username, async () => {
      const user = await findUserByName(db, username);
      return (await passwords.matches(password, user?.password_hash)) ? user : undefined;
    });
    if (!user) throw new HttpError(401, 'Wrong username or password', { headers: { 'www-authenticate': 'Bearer' } });
    if (!user.is_active) throw new HttpError(400, 'This user is inactive');
    return { status: 200, headers: { 'cache-control': 'no-store' }, body: await tokens.issue(user.id) };
  },
);
