import { testContract } from 'keelson/testing';
import { it, onTestFinished } from 'vitest';
import createApi from '../../handlers/app.js';

// Sends each operation valid and invalid requests made from the contract, and checks every answer against it.
it('keeps to its contract', { timeout: 120_000 }, async () => {
  const app = await createApi();
  onTestFinished(() => app.close());
  await testContract(app);
});
