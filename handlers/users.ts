import { HttpError, inject } from 'keelson';
import type { Handlers } from '../openapi/generated/index.js';
import { db } from './providers/database.js';
import { changeUser, findAvatar } from './storage/users.js';

export const getMe: Handlers['getMe'] = ({ auth }) => ({ status: 200, body: auth.oauth });

export const getMyAvatar: Handlers['getMyAvatar'] = inject({ db }, async ({ auth }, { db }) => {
  const png = await findAvatar(db, auth.oauth.id);
  if (!png) throw new HttpError(404, 'No avatar has been drawn');
  return { status: 200, body: png };
});

export const updateUser: Handlers['updateUser'] = inject({ db }, async ({ auth, path, body }, { db }) => {
  if (path.user_id === auth.oauth.id) throw new HttpError(400, 'Only another admin can change your account');
  const user = await changeUser(db, path.user_id, body);
  if (!user) throw new HttpError(404, 'No such user');
  return { status: 200, body: user };
});
