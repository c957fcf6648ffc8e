import { invalid, testClient } from 'keelson/testing';
import { expect, it, onTestFinished } from 'vitest';
import createApi from '../../handlers/app.js';

/** The client needs no socket, and fails the test if an answer breaks the contract. */
async function start() {
  const app = await createApi();
  onTestFinished(() => app.close());
  return testClient(app);
}

it('keeps a task until it is deleted', async () => {
  const client = await start();
  const created = await client.createTask({ body: { title: 'Water the plants' } });
  if (created.status !== 201) throw new Error(`Expected 201, not ${created.status}`);
  const path = { task_id: created.body.id };

  await client.updateTask({ path, body: { done: true } });
  expect(await client.getTask({ path })).toMatchObject({ body: { title: 'Water the plants', done: true } });

  await client.deleteTask({ path });
  expect(await client.getTask({ path })).toMatchObject({ status: 404 });
});

it('lists only the open tasks when asked to', async () => {
  const client = await start();
  await client.createTask({ body: { title: 'Sow', done: true } });
  await client.createTask({ body: { title: 'Reap' } });
  expect(await client.listTasks({ query: { done: false } })).toMatchObject({ body: [{ title: 'Reap' }] });
});

it('refuses a task without a title', async () => {
  const client = await start();
  expect(await client.createTask({ body: invalid({}) })).toMatchObject({
    status: 422,
    body: { detail: [{ type: 'missing', loc: ['body', 'title'] }] },
  });
});
