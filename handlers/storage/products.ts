import { v7 as uuid } from 'uuid';
import type { Schemas } from '../../openapi/generated/index.js';
import { fromCents, toCents } from './money.js';
import type { Database, ProductRow, Tables } from './tables.js';
import { timestamp } from './time.js';

type Product = Schemas['Product'];
type Image = Omit<Tables['product_images'], 'product_id'>;

export async function insertProduct(db: Database, { price, ...fields }: Schemas['NewProduct']): Promise<Product> {
  const now = timestamp();
  const row = {
    description: null,
    ...fields,
    id: uuid(),
    price_cents: toCents(price),
    created_at: now,
    updated_at: now,
  };
  await db.insertInto('products').values(row).execute();
  return toProduct(row);
}

export async function findProduct(db: Database, id: string): Promise<Product | undefined> {
  const row = await db.selectFrom('products').selectAll().where('id', '=', id).executeTakeFirst();
  return row && toProduct(row);
}

export async function findProducts(
  db: Database,
  { skip, limit, category }: { skip: number; limit: number; category?: Schemas['Category'] },
): Promise<Product[]> {
  let query = db.selectFrom('products').selectAll().orderBy('id').limit(limit).offset(skip);
  if (category) query = query.where('category', '=', category);
  return (await query.execute()).map(toProduct);
}

export async function changeProduct(
  db: Database,
  id: string,
  { price, ...fields }: Schemas['ProductChanges'],
): Promise<Product | undefined> {
  const row = await db
    .updateTable('products')
    .set({ ...fields, price_cents: price && toCents(price), updated_at: timestamp() })
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirst();
  return row && toProduct(row);
}

/** Gives whether there was such a product. */
export async function removeProduct(db: Database, id: string): Promise<boolean> {
  const { numDeletedRows } = await db.deleteFrom('products').where('id', '=', id).executeTakeFirstOrThrow();
  return numDeletedRows > 0;
}

/** Locks those of the products that exist, always in the order of their ids, so that no two transactions deadlock. */
export async function lockProducts(transaction: Database, ids: string[]): Promise<Map<string, ProductRow>> {
  const rows = await transaction
    .selectFrom('products')
    .selectAll()
    .where('id', 'in', ids)
    .orderBy('id')
    .forUpdate()
    .execute();
  return new Map(rows.map((row) => [row.id, row]));
}

/** Adds to the stock of a product from `lockProducts`, or takes from it. */
export async function addStock(
  transaction: Database,
  product: ProductRow,
  units: number,
): Promise<Schemas['StockChange']> {
  const stock_quantity = product.stock_quantity + units;
  await transaction
    .updateTable('products')
    .set({ stock_quantity, updated_at: timestamp() })
    .where('id', '=', product.id)
    .execute();
  return { product_id: product.id, stock_quantity };
}

export async function saveImage(db: Database, productId: string, image: Image): Promise<void> {
  await db
    .insertInto('product_images')
    .values({ product_id: productId, ...image })
    .onConflict((conflict) =>
      conflict.column('product_id').doUpdateSet(({ ref }) => ({
        media_type: ref('excluded.media_type'),
        bytes: ref('excluded.bytes'),
      })),
    )
    .execute();
}

export function findImage(db: Database, productId: string): Promise<Image | undefined> {
  return db
    .selectFrom('product_images')
    .select(['media_type', 'bytes'])
    .where('product_id', '=', productId)
    .executeTakeFirst();
}

function toProduct({ price_cents, ...fields }: ProductRow): Product {
  return { ...fields, price: fromCents(price_cents) };
}
