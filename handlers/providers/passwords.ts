import { randomUUID } from 'node:crypto';
import { hash, verify } from '@node-rs/argon2';
import { provide } from 'keelson';

/** OWASP's minimum for Argon2id, which is the library's default algorithm. */
const COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

export const passwords = provide({ scope: 'app' }, async () => {
  const decoy = await hash(randomUUID(), COST);

  // Keyboards differ in how they compose an accented letter.
  return {
    hash: (password: string): Promise<string> => hash(password.normalize(), COST),

    /** Does the same work without a hash, so that the time taken does not tell which users exist. */
    matches: (password: string, stored = decoy): Promise<boolean> => verify(stored, password.normalize()),
  };
});
