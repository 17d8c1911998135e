import { type ProductInput, simulatedProducts } from '@shelfsync/testkit/simulators';

const VARIANTS = 3;
export const ROWS_PER_PRODUCT = 2 + 2 * VARIANTS;

/** Brings a description to a usual length, and past ASCII, which is quicker to decode. */
const CARE =
  '<h3>Care</h3>\n<ul>\n<li>Brush off dirt once it has dried, and wash at 30 °C with a mild soap.</li>\n' +
  '<li>Dry it in the shade – never on a radiator – and store it loosely packed.</li>\n</ul>\n' +
  '<p>If a seam or a buckle fails in its first five years, send it to <a href="/repairs/">our ' +
  'workshop</a> and we’ll mend it. Tell us where it has been, too.</p>';

/** Simulated products with three variants each. */
export function* benchProducts(count: number): Generator<ProductInput> {
  let made = 0;
  for (const { variants = [], ...product } of simulatedProducts(Number.POSITIVE_INFINITY)) {
    if (made === count) return;
    if (variants.length < VARIANTS) continue;
    made++;
    const description = `${product.description}\n${CARE}`;
    yield { ...product, description, variants: variants.slice(0, VARIANTS) };
  }
}
