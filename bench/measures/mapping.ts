import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { compileItemMapping, mapDocument } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { renderBigCommercePage } from '@shelfsync/connector-bigcommerce/simulator';
import type { MappingSource } from '@shelfsync/mapping';
import { createCatalogue } from '@shelfsync/testkit/simulators';
import jsonata from 'jsonata';
import { parse } from 'yaml';
import { mapProducts } from '../baseline/map-product.ts';
import { type Figure, type Size, show } from '../rig/figure.ts';
import { type Comparison, compare, inPairs } from '../rig/pairs.ts';
import { benchProducts } from '../rig/products.ts';

const PRODUCTS = 250;
const SAMPLE_MS = 400;
const BUILT = new URL('../../dist/mapping.js', import.meta.url);

/** From a parsed page to typed records: by a mapping, by JSONata and by hand. */
export async function* mapping({ rounds }: Size): AsyncIterable<Figure> {
  const library: typeof import('../../entries/mapping.ts') = await import(BUILT.href);
  const { page, brands } = pageOfProducts();
  const shop = { connection: 'local', currency: 'USD', pricesIncludeTax: false, brands };
  const options = {
    parameters: { currency: shop.currency, weightUnit: 'kg', pricesIncludeTax: false },
  };

  async function race(source: MappingSource, other: () => unknown): Promise<Comparison> {
    // The check runs the source, and not the build that is timed. Once V8 has seen records last
    // as long as they do here, it makes all later ones in its old generation, which is slower.
    const { records } = await mapDocument(compileItemMapping(source), page, options);
    assert.deepEqual(plain(records), plain(await other()), 'The two sides gave different rows.');
    const compiled = library.compileMapping(source);
    const ours = () => compiled.run(page, options);
    return compare(await inPairs(3 * rounds, timer(ours), timer(other)), (ms) => ms);
  }

  function byJsonata(file: string): () => unknown {
    const expression = jsonata(readBaseline(file));
    const bindings = { ...shop, brands: Object.fromEntries(brands) };
    return () => expression.evaluate(page, bindings);
  }

  const whole = bigcommerce.mapping as MappingSource;
  yield figure(
    `Mapping ${PRODUCTS} parsed products by copying fields, against JSONata`,
    await race(parse(readBaseline('plain.mapping.yaml')), byJsonata('plain.jsonata')),
    30,
  );
  yield figure(
    "The same with the BigCommerce connector's mapping, against JSONata",
    await race(whole, byJsonata('products.jsonata')),
    30,
  );
  yield figure(
    'That mapping against hand-written code that checks nothing',
    await race(whole, () => mapProducts(page.data, shop)),
  );
}

function figure(measure: string, { one, other, ratio }: Comparison, least?: number): Figure {
  const times = `${show(one, 1)} ms against ${show(other, 1)} ms`;
  const result = `**${show(ratio, ratio < 1 ? 2 : 0)}x** its speed: ${times}`;
  if (least === undefined) return { measure, result, target: '' };
  return { measure, result, target: `${least}x`, isMet: ratio >= least };
}

function readBaseline(file: string): string {
  return readFileSync(new URL(`../baseline/${file}`, import.meta.url), 'utf8');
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
