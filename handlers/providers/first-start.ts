import { randomBytes } from 'node:crypto';
import { logger, provide } from 'keelson';
import type { Schemas } from '../../openapi/generated/index.js';
import { insertProduct } from '../storage/products.js';
import { hasAdmin, insertUser } from '../storage/users.js';
import { db } from './database.js';
import { passwords } from './passwords.js';
import { DEFAULT_DATABASE_URL, settings } from './settings.js';

const SAMPLE_PRODUCTS: Schemas['NewProduct'][] = [
  {
    name: 'Mechanical keyboard',
    description: 'Tenkeyless, with quiet switches.',
    price: 89.99,
    category: 'electronics',
    stock_quantity: 25,
    sku: 'SAMPLE-KEYBOARD',
  },
  {
    name: 'Merino jumper',
    description: 'Navy, with a crew neck.',
    price: 64.5,
    category: 'clothing',
    stock_quantity: 40,
    sku: 'SAMPLE-JUMPER',
  },
  {
    name: 'Knots and splices',
    description: 'A pocket guide to ropework.',
    price: 12,
    category: 'books',
    stock_quantity: 100,
    sku: 'SAMPLE-BOOK',
  },
];

/** Gives a new database its first admin, and the default one some products. */
export const firstStart = provide(
  { scope: 'app', use: { db, settings, passwords, logger } },
  async ({ db, settings, passwords, logger }) => {
    if (await hasAdmin(db)) return;
    const username = settings.adminUsername;
    const password = settings.adminPassword ?? randomBytes(18).toString('base64url');
    const password_hash = await passwords.hash(password);

    // Of several processes that start together, only one inserts the row.
    const admin = await db.transaction().execute(async (transaction) => {
      const email = `${username.toLowerCase()}@shop.invalid`;
      const admin = await insertUser(transaction, { email, username, full_name: null, password_hash, role: 'admin' });
      if (admin && settings.databaseUrl === DEFAULT_DATABASE_URL) {
        for (const product of SAMPLE_PRODUCTS) await insertProduct(transaction, product);
      }
      return admin;
    });

    if (admin && settings.adminPassword === undefined) {
      console.log(`Created the admin "${username}". Keep this, as it is shown only once. Password: ${password}`);
    } else if (!admin && !(await hasAdmin(db))) {
      logger.warn({ username }, 'There is no admin, and ADMIN_USERNAME is taken. Set it to a free name.');
    }
  },
);
