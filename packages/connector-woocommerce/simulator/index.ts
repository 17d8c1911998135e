import {
  type Call,
  type Catalogue,
  compareIds,
  createCatalogue,
  createOrderBook,
  hasOptions,
  jsonReply,
  type OrderSimulator,
  type Product,
  type Reply,
  SimulatedWebhooks,
  type SimulatorOptions,
  serveStore,
  type Variant,
  type WebhookSimulator,
} from '@shelfsync/testkit/simulators';
import { findOrders, findRefunds } from './orders.ts';
import { createWebhook, renderWebhook, webhookFormat } from './webhooks.ts';

interface Options extends SimulatorOptions {
  readonly pageCap?: number;
  /** `false` is a release before 10.3, which has no `GET /variations`. */
  readonly listsAllVariations?: boolean;
  /** Mistakes in how the site is set up. */
  readonly mistake?: 'plainPermalinks' | 'plainHttp' | 'dropsAuthorization' | 'readOnlyKey';
}

const KEYS = { consumerKey: 'ck_simulated_key', consumerSecret: 'cs_simulated_secret' };
const AUTHORIZATION = `Basic ${btoa(`${KEYS.consumerKey}:${KEYS.consumerSecret}`)}`;
const SITE = 'https://example.com/shop';
const API_PATH = '/shop/wp-json/wc/v3';
const SITE_OFFSET_MS = 2 * 60 * 60 * 1000;
/** WordPress numbers products and variations in one series, so their ids never collide. */
const FIRST_VARIATION_ID = 1_000_001;

/** A simulated WooCommerce store, installed under /shop, two hours ahead of GMT. */
export async function startWooCommerce(
  options: Options = {},
): Promise<OrderSimulator & WebhookSimulator> {
  const { currency = 'USD', weightUnit = 'kg', pageCap = 100, mistake } = options;
  const webhooks = new SimulatedWebhooks(webhookFormat(SITE));
  const catalogue = createCatalogue(
    options.products,
    options.clock,
    webhooks.onEdit,
    FIRST_VARIATION_ID,
  );
  const orders = createOrderBook(catalogue, options, webhooks.onEdit);

  function answer({ method, url, headers, body }: Call, origin: string): Reply {
    const { pathname, searchParams: query } = new URL(url, origin);
    const route = pathname.startsWith(API_PATH) ? pathname.slice(API_PATH.length) : '';
    if (mistake === 'plainPermalinks') return homePage(pathname, query);
    const hasHeader = headers.authorization === AUTHORIZATION && mistake !== 'dropsAuthorization';
    const hasQuery =
      query.get('consumer_key') === KEYS.consumerKey &&
      query.get('consumer_secret') === KEYS.consumerSecret;
    if (route && (mistake === 'plainHttp' || !(hasHeader || hasQuery))) {
      return refusal(401, 'woocommerce_rest_cannot_view', 'The key may not list this.');
    }
    if (method !== 'GET' && mistake === 'readOnlyKey') {
      return refusal(401, 'woocommerce_rest_authentication_error', 'The key may not write.');
    }
    if (route === '/webhooks') {
      if (method === 'POST') return jsonReply(201, renderWebhook(createWebhook(webhooks, body)));
      return page(webhooks.subscriptions, query, pageCap, renderWebhook);
    }
    if (method === 'DELETE' && route.startsWith('/webhooks/') && query.get('force') === 'true') {
      const removed = webhooks.unsubscribe(route.slice('/webhooks/'.length));
      if (removed) return jsonReply(200, renderWebhook(removed));
    }
    if (route === '/settings/general') {
      return jsonReply(200, [{ id: 'woocommerce_currency', value: currency }]);
    }
    if (route === '/settings/products') {
      const value = weightUnit === 'lb' ? 'lbs' : weightUnit;
      return jsonReply(200, [{ id: 'woocommerce_weight_unit', value }]);
    }
    if (route === '/settings/tax') {
      const value = options.pricesIncludeTax ? 'yes' : 'no';
      return jsonReply(200, [{ id: 'woocommerce_prices_include_tax', value }]);
    }
    if (route === '/products') {
      const found = catalogue.products.filter((product) => matches(product, query));
      return page(found, query, pageCap, (product) =>
        query.get('_fields') === 'id'
          ? { id: Number(product.id) }
          : renderProduct(product, query.get('context') === 'edit'),
      );
    }
    if (route === '/variations' && options.listsAllVariations !== false) {
      return page(findVariations(catalogue, query), query, pageCap, (entry) => entry.render());
    }
    if (route === '/orders') {
      const found = findOrders(orders, catalogue, query, (time, filter) =>
        isAfter(time, filter, query),
      );
      return page(found, query, pageCap, (entry) => entry.render());
    }
    const [, orderId] = /^\/orders\/(\d+)\/refunds$/.exec(route) ?? [];
    const order = orders.get(orderId ?? '');
    if (order) return page(findRefunds(order), query, pageCap, (entry) => entry.render());

    const [, id] = /^\/products\/(\d+)\/variations$/.exec(route) ?? [];
    if (id === undefined) return refusal(404, 'rest_no_route', 'There is no such route.');
    const product = catalogue.get(id);
    if (!product || !hasOptions(product)) return page([], query, pageCap, Object);
    return page(product.variants, query, pageCap, (variant) => renderVariation(variant, product));
  }

  const connection = { connector: 'woocommerce', url: SITE, ...KEYS };
  // WooCommerce has no rate limit of its own, but its hosts do.
  const throttle = () => ({ status: 429, headers: { 'retry-after': '2' }, body: 'Slow down' });
  return {
    ...(await serveStore({ catalogue, connection, answer, throttle }, options)),
    orders,
    webhooks,
  };
}

function homePage(pathname: string, query: URLSearchParams): Reply {
  if (!pathname.endsWith('/'))
    return { status: 301, headers: { location: `${pathname}/?${query}` } };
  const body = '<!DOCTYPE html><html><head><title>Simulated store</title></head></html>';
  return { status: 200, headers: { 'content-type': 'text/html; charset=UTF-8' }, body };
}

function refusal(status: number, code: string, message: string): Reply {
  return jsonReply(status, { code, message, data: { status } });
}

function matches(product: Product, query: URLSearchParams): boolean {
  const [include, type, after] = ['include', 'type', 'modified_after'].map((it) => query.get(it));
  if (include && !include.split(',').includes(product.id)) return false;
  if (type && type !== typeOf(product)) return false;
  if (after && product.raw?.date_modified_gmt === null) return false;
  return isAfter(product.updatedAt, 'modified_after', query);
}

function findVariations({ products }: Catalogue, query: URLSearchParams) {
  const parents = query.get('parent')?.split(',');
  const fields = query.get('_fields')?.split(',');
  const isAsked = ([name]: [string, unknown]) => fields?.includes(name) ?? true;
  return products
    .filter((product) => hasOptions(product) && (parents?.includes(product.id) ?? true))
    .flatMap((product) =>
      product.variants
        .filter(({ updatedAt }) => isAfter(updatedAt, 'modified_after', query))
        .map((variant) => ({
          id: variant.id,
          render: () =>
            Object.fromEntries(Object.entries(renderVariation(variant, product)).filter(isAsked)),
        })),
    );
}

function isAfter(time: number, filter: string, query: URLSearchParams): boolean {
  const after = query.get(filter);
  if (!after) return true;
  // A time with a zone is moved to the site's, even when it is then compared with GMT.
  const limit = after.endsWith('Z') ? Date.parse(after) + SITE_OFFSET_MS : Date.parse(`${after}Z`);
  return time + (query.get('dates_are_gmt') === 'true' ? 0 : SITE_OFFSET_MS) > limit;
}

function page<Entry extends { id: string }>(
  entries: readonly Entry[],
  query: URLSearchParams,
  pageCap: number,
  render: (entry: Entry) => object,
): Reply {
  const asked = Number(query.get('per_page') ?? 10);
  if (asked > 100) return refusal(400, 'rest_invalid_param', 'per_page may be 100 at most.');
  const size = Math.min(asked, pageCap);
  const sorted = entries.toSorted((a, b) => compareIds(a.id, b.id));
  if (query.get('order') !== 'asc') sorted.reverse();
  const from = (Number(query.get('page') ?? 1) - 1) * size;
  return jsonReply(200, sorted.slice(from, from + size).map(render), {
    'x-wp-total': String(entries.length),
    'x-wp-totalpages': String(Math.ceil(entries.length / size)),
  });
}

function typeOf(product: Product): string {
  return hasOptions(product) ? 'variable' : 'simple';
}

function renderProduct(product: Product, isUnrendered: boolean): object {
  const variations = hasOptions(product) ? product.variants : [];
  const only = hasOptions(product) ? undefined : product.variants[0];
  const prices = product.variants
    .filter(({ disabled }) => !disabled)
    .map((variant) => Number(pricesOf(variant, product).price));
  return {
    id: Number(product.id),
    name: withEntities(product.title),
    date_modified_gmt: new Date(product.updatedAt).toISOString().slice(0, 19),
    type: typeOf(product),
    status: { active: 'publish', unlisted: 'publish', draft: 'draft', archived: 'private' }[
      product.status
    ],
    catalog_visibility: product.status === 'unlisted' ? 'hidden' : 'visible',
    description: isUnrendered
      ? product.description
      : product.description.replace(/\[\w[^\]]*\]/g, '<div>Rendered</div>'),
    sku: product.sku,
    global_unique_id: only?.barcode ?? '',
    ...(only
      ? pricesOf(only, product)
      : { price: prices.length > 0 ? `${Math.min(...prices)}` : '', regular_price: '' }),
    manage_stock: only?.quantity != null,
    stock_quantity: only?.quantity ?? null,
    stock_status: stockStatus(product.variants),
    cost_of_goods_sold: costOf(only),
    weight: String(product.weight ?? ''),
    categories: [],
    brands: product.vendor ? [{ name: withEntities(product.vendor) }] : [],
    tags: product.tags.map((name) => ({ name: withEntities(name) })),
    images: product.images.map(({ url, alt }) => ({ src: url, alt: alt ?? '' })),
    variations: variations.map(({ id }) => Number(id)),
    meta_data: product.fields.map(({ name, value }) => ({ key: name, value })),
    ...product.raw,
  };
}

function renderVariation(variant: Variant, product: Product): object {
  return {
    id: Number(variant.id),
    parent_id: Number(product.id),
    status: variant.disabled ? 'private' : 'publish',
    sku: variant.sku || product.sku,
    global_unique_id: variant.barcode ?? '',
    ...pricesOf(variant, product),
    manage_stock: variant.quantity !== null,
    stock_quantity: variant.quantity,
    stock_status: stockStatus([variant]),
    cost_of_goods_sold: costOf(variant),
    weight: String(variant.weight ?? product.weight ?? ''),
    attributes: variant.options.map(({ name, value }) => ({ id: 0, name, option: value })),
    ...variant.raw,
  };
}

function pricesOf(variant: Variant, { price, salePrice }: Product) {
  const regular = variant.price ?? price;
  return { price: salePrice ?? regular, regular_price: regular };
}

function withEntities(name: string): string {
  return name.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

function stockStatus(variants: readonly Variant[]): string {
  const isSold = variants.some(({ quantity }) => quantity === null || quantity > 0);
  return isSold ? 'instock' : 'outofstock';
}

function costOf(variant: Variant | undefined): object {
  const entered = variant?.cost ? Number(variant.cost) : null;
  const total = entered ?? 0;
  return { values: [{ defined_value: entered, effective_value: total }], total_value: total };
}
