import { testClient } from 'keelson/testing';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import createShop, { type ShopOptions } from '../../../handlers/app.js';
import { connect } from '../../../handlers/storage/connect.js';
import { backend, type Environment } from './backend.js';
import { ADMIN_PASSWORD, counter } from './counter.js';

export type TestShop = Awaited<ReturnType<typeof open>>;

async function open(settings: Environment, overrides?: ShopOptions['overrides']) {
  const env: Environment = { ADMIN_PASSWORD, ...(settings.DATABASE_URL ? {} : await backend.fresh()), ...settings };
  const logs: { message?: string }[] = [];
  const log = (fields: object, message?: string) => void logs.push({ ...fields, message });
  const app = await createShop({ env, overrides, logger: { info: log, warn: log, error: log } });
  const db = await connect(env.DATABASE_URL);
  return {
    ...(await counter((oauth) => testClient(app, { auth: { oauth } }))),
    app,
    db,
    env,
    logs,
    async close() {
      await app.close();
      await db.destroy();
    },
  };
}

/** A shop for one test, on a new database unless the settings name one. */
export async function openShop(settings: Environment = {}, overrides?: ShopOptions['overrides']) {
  const shop = await open(settings, overrides);
  onTestFinished(shop.close);
  return shop;
}

/** A shop for all the tests of a file. It is filled in before the first. */
export function sharedShop(settings: Environment = {}) {
  const shop = {} as TestShop;
  beforeAll(async () => void Object.assign(shop, await open(settings)));
  afterAll(() => shop.close());
  return shop;
}
