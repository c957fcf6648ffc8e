import { invalid } from 'keelson/testing';
import { describe, expect, it } from 'vitest';
import { bodyOf, newProduct, PNG, UNKNOWN_ID } from './rig/counter.js';
import { openShop, sharedShop } from './rig/shop.js';

const shop = sharedShop();
const create = (fields: object) => shop.admin.createProduct({ body: newProduct(fields) });
const read = (product_id: string) => shop.anyone.getProduct({ path: { product_id } });
const change = (product_id: string, body: object) => shop.admin.updateProduct({ path: { product_id }, body });

describe('a product', () => {
  it('is stored with an upper-case SKU, which no other may take', async () => {
    const product = await bodyOf(201, create({ sku: 'tea-pot_1' }));
    expect(product).toMatchObject({ sku: 'TEA-POT_1', price: 19.99, description: null });
    expect(await bodyOf(200, read(product.id))).toEqual(product);
    await bodyOf(400, create({ sku: 'Tea-Pot_1' }));
    await bodyOf(400, change((await shop.product()).id, { sku: 'tea-POT_1' }));
  });

  it.each([0.01, 0.07, 1.1, 4.35, 99_999_999.99, 100_000_000])('keeps the price %d', async (price) => {
    expect(await bodyOf(200, read((await shop.product({ price })).id))).toMatchObject({ price });
  });

  it.each([
    ['price', 0],
    ['price', 1e-12],
    ['price', 1.001],
    ['price', 100_000_000.01],
    ['price', '5'],
    ['stock_quantity', -1],
    ['stock_quantity', 1.5],
    ['stock_quantity', 2 ** 31],
    ['name', ''],
    ['name', 'x'.repeat(201)],
    ['category', 'toys'],
    ['sku', 'ab'],
    ['sku', 'a b'],
    ['sku', 'abc\n'],
  ])('is refused with a %s of %j', async (field, value) => {
    const { detail } = await bodyOf(422, create({ [field]: value }));
    expect(detail[0].loc).toEqual(['body', field]);
  });

  it('is found by its id in upper case', async () => {
    const { id } = await shop.product();
    expect(await bodyOf(200, read(id.toUpperCase()))).toMatchObject({ id });
    await bodyOf(422, read(`urn:uuid:${id}`));
    await bodyOf(404, read(UNKNOWN_ID));
    await bodyOf(422, read('teapot'));
  });

  it('changes only in the fields given, of which a stock of 0 and a null description are two', async () => {
    const { id, sku } = await shop.product({ description: 'Round.' });
    expect(await bodyOf(200, change(id, { stock_quantity: 0 }))).toMatchObject({
      stock_quantity: 0,
      description: 'Round.',
    });
    expect(await bodyOf(200, change(id, { description: null }))).toMatchObject({
      description: null,
      price: 19.99,
      sku,
    });
    expect(await bodyOf(200, change(id, { price: 4.35, id: UNKNOWN_ID, price_cents: 1 }))).toMatchObject({
      price: 4.35,
      id,
    });
    await bodyOf(404, change(UNKNOWN_ID, { price: 1 }));
  });

  it.each([{}, { colour: 'red' }, { name: null }])('is not changed by %j', async (body) => {
    await bodyOf(422, change((await shop.product()).id, body));
  });

  it('is deleted once, with its image', async () => {
    const path = { product_id: (await shop.product()).id };
    await bodyOf(204, shop.admin.putProductImage({ path, body: { file: new File([PNG], 'dot.png') } }));
    await bodyOf(204, shop.admin.deleteProduct({ path }));
    await bodyOf(404, shop.admin.deleteProduct({ path }));
    await bodyOf(404, shop.anyone.getProduct({ path }));
    await bodyOf(404, shop.anyone.getProductImage({ path }));
  });
});

describe('the list of products', () => {
  it('is paged and filtered, oldest first', async () => {
    const { anyone, product } = await openShop();
    for (const name of 'abcde') await product({ name, category: 'bd'.includes(name) ? 'books' : 'home' });
    const names = async (query: object) =>
      (await bodyOf(200, anyone.listProducts({ query }))).map(({ name }) => name).join('');

    expect(await names({})).toBe('abcde');
    expect(await names({ skip: 1, limit: 2 })).toBe('bc');
    expect(await names({ category: 'home', skip: 1 })).toBe('ce');
    expect(await names({ skip: Number.MAX_SAFE_INTEGER })).toBe('');
  });

  it.each([{ limit: 0 }, { limit: 101 }, { skip: -1 }, { skip: '9223372036854775808' }])(
    'refuses %j',
    async (query) => {
      await bodyOf(422, shop.anyone.listProducts({ query: invalid(query) }));
    },
  );
});

describe("a product's image", () => {
  const JPEG = Buffer.from('ffd8ffe000104a464946', 'hex');
  const WEBP = Buffer.from('RIFF\x1a\0\0\0WEBPVP8L', 'latin1');

  it('is served as the type of its bytes, whatever the upload claims', async () => {
    const path = { product_id: (await shop.product()).id };
    for (const [type, bytes] of Object.entries({ 'image/png': PNG, 'image/jpeg': JPEG, 'image/webp': WEBP })) {
      await bodyOf(
        204,
        shop.admin.putProductImage({ path, body: { file: new File([bytes], 'page.html', { type: 'text/html' }) } }),
      );
      const response = await shop.app.fetch(`http://shop/products/${path.product_id}/image`);
      expect(Object.fromEntries(response.headers)).toMatchObject({
        'content-type': type,
        'x-content-type-options': 'nosniff',
      });
      expect(Buffer.from(await response.arrayBuffer())).toEqual(bytes);
    }
  });

  it('may be the whole body, of up to 5 MiB', async () => {
    const path = { product_id: (await shop.product()).id };
    const put = (size: number) =>
      shop.admin.putProductImage({ path, contentType: 'image/png', body: Buffer.concat([PNG], size) });
    await bodyOf(204, put(5 * 2 ** 20));
    await bodyOf(413, put(5 * 2 ** 20 + 1));
  });

  it('is refused if it is no image, or has no product', async () => {
    const path = { product_id: (await shop.product()).id };
    const svg = new File(['<svg xmlns="http://www.w3.org/2000/svg"/>'], 'dot.png', { type: 'image/png' });
    await bodyOf(400, shop.admin.putProductImage({ path, body: { file: svg } }));
    await bodyOf(
      404,
      shop.admin.putProductImage({ path: { product_id: UNKNOWN_ID }, body: { file: new File([PNG], 'dot.png') } }),
    );
  });
});
