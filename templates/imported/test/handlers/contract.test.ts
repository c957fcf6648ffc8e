import { testContract } from 'keelson/testing';
import { it, onTestFinished } from 'vitest';
import createApi from '../../handlers/app.js';
import type { Handlers } from '../../openapi/generated/index.js';

// An operation that still answers 501 fails these tests. List each once it is written, and drop `only` when all are.
const written: (keyof Handlers)[] = [];

// Sends each operation valid and invalid requests made from the contract, and checks every answer against it.
it('starts, and keeps to its contract where it is written', { timeout: 120_000 }, async () => {
  const app = await createApi();
  onTestFinished(() => app.close());
  if (written.length > 0) await testContract(app, { only: written });
});
