import { webcrypto } from 'node:crypto';
import { errors, jwtVerify, SignJWT } from 'jose';
import { provide } from 'keelson';
import { validate as isUuid } from 'uuid';
import type { Schemas } from '../../openapi/generated/index.js';
import { keptSecret } from '../storage/secrets.js';
import { db } from './database.js';
import { settings } from './settings.js';

const LIFETIME_SECONDS = 30 * 60;

export const tokens = provide({ scope: 'app', use: { db, settings } }, async ({ db, settings }) => {
  const secret = Buffer.from(settings.secretKey ?? (await keptSecret(db, 'SECRET_KEY')));
  const key = await webcrypto.subtle.importKey('raw', secret, { name: 'HMAC', hash: 'SHA-256' }, false, [
    'sign',
    'verify',
  ]);

  return {
    async issue(userId: string): Promise<Schemas['Token']> {
      const access_token = await new SignJWT()
        .setProtectedHeader({ alg: 'HS256' })
        .setSubject(userId)
        .setIssuedAt()
        .setExpirationTime(`${LIFETIME_SECONDS}s`)
        .sign(key);
      return { access_token, token_type: 'bearer', expires_in: LIFETIME_SECONDS };
    },

    /** The id of the user that a token was issued to, unless it is expired, altered or not ours. */
    async subjectOf(token: string): Promise<string | undefined> {
      try {
        const { payload } = await jwtVerify(token, key, { algorithms: ['HS256'], requiredClaims: ['exp'] });
        return isUuid(payload.sub) ? payload.sub : undefined;
      } catch (error) {
        if (error instanceof errors.JOSEError) return undefined;
        throw error;
      }
    },
  };
});
