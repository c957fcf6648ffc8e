import { HttpError, inject } from 'keelson';
import type { Handlers } from '../openapi/generated/index.js';
import { imageTypeOf } from './formats/image-type.js';
import { db, transaction } from './providers/database.js';
import { publish } from './providers/events.js';
import { isUniqueViolation } from './storage/errors.js';
import {
  changeProduct,
  findImage,
  findProduct,
  findProducts,
  insertProduct,
  lockProducts,
  removeProduct,
  saveImage,
} from './storage/products.js';

export const listProducts: Handlers['listProducts'] = inject({ db }, async ({ query }, { db }) => {
  return { status: 200, body: await findProducts(db, query) };
});

export const getProduct: Handlers['getProduct'] = inject({ db }, async ({ path }, { db }) => {
  const product = await findProduct(db, path.product_id);
  if (!product) throw new HttpError(404, 'No such product');
  return { status: 200, body: product };
});

export const createProduct: Handlers['createProduct'] = inject(
  { transaction, publish },
  async ({ body }, { transaction, publish }) => {
    const product = await insertProduct(transaction, body).catch(explainTakenSku);
    publish('stock', { product_id: product.id, stock_quantity: product.stock_quantity });
    return { status: 201, body: product };
  },
);

export const updateProduct: Handlers['updateProduct'] = inject(
  { transaction, publish },
  async ({ path, body }, { transaction, publish }) => {
    const product = await changeProduct(transaction, path.product_id, body).catch(explainTakenSku);
    if (!product) throw new HttpError(404, 'No such product');
    if (body.stock_quantity !== undefined)
      publish('stock', { product_id: product.id, stock_quantity: body.stock_quantity });
    return { status: 200, body: product };
  },
);

export const deleteProduct: Handlers['deleteProduct'] = inject(
  { transaction, publish },
  async ({ path }, { transaction, publish }) => {
    if (!(await removeProduct(transaction, path.product_id))) throw new HttpError(404, 'No such product');
    publish('stock', { product_id: path.product_id, stock_quantity: 0 });
    return { status: 204 };
  },
);

export const putProductImage: Handlers['putProductImage'] = inject({ db }, async ({ path, body }, { db }) => {
  const file = 'file' in body ? body.file : body;
  const bytes = Buffer.from(await file.arrayBuffer());
  const media_type = imageTypeOf(bytes);
  if (!media_type) throw new HttpError(400, 'The file is not a PNG, JPEG or WebP image');

  await db.transaction().execute(async (transaction) => {
    const products = await lockProducts(transaction, [path.product_id]);
    if (products.size === 0) throw new HttpError(404, 'No such product');
    await saveImage(transaction, path.product_id, { media_type, bytes });
  });
  return { status: 204 };
});

export const getProductImage: Handlers['getProductImage'] = inject({ db }, async ({ path }, { db }) => {
  const image = await findImage(db, path.product_id);
  if (!image) throw new HttpError(404, 'No such image');
  return {
    status: 200,
    contentType: image.media_type,
    headers: { 'x-content-type-options': 'nosniff' },
    body: image.bytes,
  };
});

function explainTakenSku(error: unknown): never {
  throw isUniqueViolation(error) ? new HttpError(400, 'That SKU is taken') : error;
}
