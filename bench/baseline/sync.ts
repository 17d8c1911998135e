// The script that one would write instead of using shelfsync: sync.js DATABASE_URL STORE_URL TOKEN
import axios from 'axios';
import { mapProducts, type Product } from './map-product.ts';

interface List<Element> {
  data: Element[];
  meta: { pagination: { total_pages: number } };
}

const [url = '', baseURL, token] = process.argv.slice(2);
const api = axios.create({
  baseURL,
  headers: { 'X-Auth-Token': token, Accept: 'application/json' },
  proxy: false,
});

async function* pages<Element>(path: string, query: object = {}): AsyncIterable<Element[]> {
  for (let page = 1; ; page++) {
    const { data } = await api.get<List<Element>>(path, { params: { ...query, limit: 250, page } });
    yield data.data;
    if (page >= data.meta.pagination.total_pages) return;
  }
}

const store = await api.get<{ currency: string; is_price_entered_with_tax: boolean }>('/v2/store');
const { currency, is_price_entered_with_tax: pricesIncludeTax } = store.data;
const brands = new Map<number, string>();
for await (const page of pages<{ id: number; name: string }>('/v3/catalog/brands')) {
  for (const { id, name } of page) brands.set(id, name);
}

const { connect } = await (url.startsWith('file:')
  ? import('./sqlite.ts')
  : import('./postgres.ts'));
const database = connect(url);
const include = 'variants,images,custom_fields';
for await (const products of pages<Product>('/v3/catalog/products', { include })) {
  await database.write(
    mapProducts(products, { connection: 'bench', currency, pricesIncludeTax, brands }),
  );
}
await database.close();
