import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { createCatalogue, renderBigCommercePage } from '@shelfsync/testkit/simulators';
import jsonata from 'jsonata';
import { mapProducts } from '../baseline/map-product.ts';
import { type Figure, type Size, show } from '../rig/figure.ts';
import { compare, inPairs } from '../rig/pairs.ts';
import { benchProducts } from '../rig/products.ts';

const PRODUCTS = 250;
const SAMPLE_MS = 400;
const BUILT = new URL('../../dist/mapping.js', import.meta.url);
const EXPRESSION = new URL('../baseline/products.jsonata', import.meta.url);

/** From a parsed page to typed records: by the connector's mapping, by JSONata and by hand. */
export async function* mapping({ rounds }: Size): AsyncIterable<Figure> {
  const library: typeof import('../../entries/mapping.ts') = await import(BUILT.href);
  const { page, brands } = pageOfProducts();
  const shop = { connection: 'local', currency: 'USD', brands };
  const options = { parameters: { currency: shop.currency, weightUnit: 'kg' } };
  const compiled = library.compileMapping(bigcommerce.mapping);
  const expression = jsonata(readFileSync(EXPRESSION, 'utf8'));
  const bindings = { ...shop, brands: Object.fromEntries(brands) };

  const ours = () => compiled.run(page, options);
  const byHand = () => mapProducts(page.data, shop);
  const byJsonata = () => expression.evaluate(page, bindings);

  const { records } = await library.mapDocument(compiled, page, options);
  assert.deepEqual(plain(records), plain(byHand()), 'The mapping gave other rows.');
  assert.deepEqual(plain(await byJsonata()), plain(byHand()), 'JSONata gave other rows.');

  const against = async (other: () => unknown) =>
    compare(await inPairs(3 * rounds, timer(ours), timer(other)), (ms) => ms);
  const slow = await against(byJsonata);
  yield {
    measure: `Mapping a parsed page of ${PRODUCTS} products, against JSONata`,
    result: `**${show(slow.ratio)}x** its speed: ${show(slow.one, 1)} ms against ${show(slow.other)} ms`,
    target: '30x',
    isMet: slow.ratio >= 30,
  };
  const quick = await against(byHand);
  yield {
    measure: 'The same, against hand-written code that checks nothing',
    result: `**${show(quick.ratio, 2)}x** its speed: ${show(quick.one, 1)} ms against ${show(quick.other, 1)} ms`,
    target: '',
  };
}

/** A page as the connector hands it over, with the name of each product's brand. */
function pageOfProducts() {
  const { products } = createCatalogue(benchProducts(PRODUCTS));
  const query = new URLSearchParams(`limit=${PRODUCTS}&include=variants,images,custom_fields`);
  const page = JSON.parse(renderBigCommercePage(products, query));
  const brands = new Map<number, string>();
  for (const [at, { vendor }] of products.entries()) {
    page.data[at].brand_name = vendor;
    brands.set(page.data[at].brand_id, vendor);
  }
  return { page, brands };
}

/** Gives the milliseconds that one call takes, on average. */
function timer(work: () => unknown): () => Promise<number> {
  return async () => {
    const start = performance.now();
    let calls = 0;
    for (; performance.now() - start < SAMPLE_MS; calls++) await work();
    return (performance.now() - start) / calls;
  };
}

/** JSONata's arrays and objects have marks and prototypes of their own. */
function plain(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value));
}
