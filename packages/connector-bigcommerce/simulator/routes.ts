import type { Product, Reply } from '@shelfsync/testkit/simulators';
import { findProducts } from './filters.ts';
import { readImageUpload } from './image-upload.ts';
import { ApiError, idOfName, jsonText, textReply } from './json.ts';
import { ORDER_ROUTES } from './orders.ts';
import { renderList, renderProductPage, selectionOf } from './pages.ts';
import { renderImage, renderProduct, renderVariant } from './render.ts';
import type { Request } from './request.ts';
import { inventoryItems } from './stock.ts';
import { WEBHOOK_ROUTES } from './webhooks.ts';

const WEIGHT_UNITS = { kg: 'KGS', g: 'Grams', lb: 'LBS', oz: 'Ounces' } as const;
const MAX_IMAGES = 1000;

export const ROUTES: Readonly<Record<string, (request: Request) => Reply | Promise<Reply>>> = {
  ...ORDER_ROUTES,
  ...WEBHOOK_ROUTES,

  'GET /v2/store': ({ call, options }) => {
    const store = {
      id: options.storeHash,
      store_id: idOfName(options.storeHash),
      name: 'Simulated store',
      domain: `${options.storeHash}.example.com`,
      status: 'live',
      timezone: { name: 'UTC', raw_offset: 0, dst_offset: 0, dst_correction: false },
      currency: options.currency ?? 'USD',
      weight_units: WEIGHT_UNITS[options.weightUnit ?? 'kg'],
      dimension_units: 'Centimeters',
      plan_name: 'Standard',
      is_price_entered_with_tax: options.pricesIncludeTax ?? false,
    };
    if (call.headers.accept?.includes('application/json')) return textReply(jsonText(store));
    const body = `<?xml version="1.0" encoding="UTF-8"?><store><id>${store.id}</id></store>`;
    return { status: 200, headers: { 'content-type': 'application/xml' }, body };
  },

  'GET /v2/time': ({ now }) => textReply(jsonText({ time: Math.floor(now / 1000) })),

  'GET /v3/catalog/products': ({ catalogue, query, options, now }) =>
    textReply(renderProductPage(findProducts(catalogue.products, query, now), query, options)),

  'GET /v3/catalog/products/{id}': (request) =>
    one(renderProduct(productOf(request), selectionOf(request.query))),

  'GET /v3/catalog/products/{id}/variants': (request) => {
    const product = productOf(request);
    return textReply(
      renderList(product.variants, request.query, (variant) => renderVariant(product, variant)),
    );
  },

  'GET /v3/catalog/products/{id}/images': (request) => {
    const product = productOf(request);
    if (product.images.length === 0) return { status: 204 };
    return textReply(
      renderList(product.images, request.query, (image) => renderImage(product, image)),
    );
  },

  'POST /v3/catalog/products/{id}/images': async (request) => {
    const input = await readImageUpload(request.call, request.id);
    if (productOf(request).images.length >= MAX_IMAGES) {
      throw new ApiError(422, `A product can have at most ${MAX_IMAGES} images.`);
    }
    const image = request.catalogue.addImage(request.id, input);
    return one(renderImage(productOf(request), image));
  },

  'GET /v3/inventory/items': ({ catalogue, inventory, query }) =>
    inventoryItems(catalogue, inventory, query),

  'GET /v3/catalog/brands': ({ catalogue, query }) => {
    const names = new Set(catalogue.products.map((product) => product.vendor));
    names.delete('');
    const brands = [...names].map((name) => ({ id: idOfName(name), name }));
    brands.sort((a, b) => a.id - b.id);
    return textReply(renderList(brands, query, (brand) => brand));
  },
};

function productOf({ catalogue, id }: Request): Product {
  const product = catalogue.get(id);
  if (!product) throw new ApiError(404, `A product was not found with an id of ${id}`);
  return product;
}

function one(data: unknown): Reply {
  return textReply(jsonText({ data, meta: {} }));
}
