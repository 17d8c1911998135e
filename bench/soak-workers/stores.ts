import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { type Random, type Simulator, simulatedProducts } from '@shelfsync/testkit/simulators';
import type pg from 'pg';

const PRODUCTS = 20;

export interface Store extends Simulator {
  readonly name: string;
}

/** Shopify and BigCommerce in turn, each with products of its own. */
export async function startStore(index: number): Promise<Store> {
  const name = `store${index}`;
  const products = simulatedProducts(PRODUCTS, index + 1);
  const simulator =
    index % 2 === 0
      ? await startShopify({ shop: `${name}.myshopify.com`, products })
      : await startBigCommerce({ storeHash: name, products });
  return { ...simulator, name };
}

/** Makes one change, as a merchant would. The store stays about the same size. */
export function edit({ name, catalogue }: Store, random: Random, serial: number): void {
  const product = random.pick(catalogue.products);
  const variant = random.pick(product.variants);
  const sku = `${name}-${serial}`;
  const edits = [
    () => catalogue.update(product.id, { title: `Edition ${serial}` }),
    () => catalogue.updateVariant(variant.id, { barcode: String(serial) }),
    () =>
      product.variants.length > 2
        ? catalogue.removeVariant(variant.id)
        : catalogue.addVariant(product.id, { sku }),
    () =>
      catalogue.products.length > PRODUCTS
        ? catalogue.remove(product.id)
        : catalogue.add({ sku, variants: [{ sku }] }),
  ];
  random.pick(edits)();
}

/** Each way in which the tables differ from the stores, and how many rows were compared. */
export async function compare(
  client: pg.Client,
  stores: readonly Store[],
): Promise<{ rows: number; faults: string[] }> {
  const wanted = new Set(
    stores.flatMap(({ name, catalogue }) =>
      catalogue.products.flatMap(({ id, title, variants }) => [
        `${name} product ${id}: ${title}`,
        ...variants.map(
          (variant) => `${name} variant ${variant.id} of ${id}: ${variant.barcode ?? ''}`,
        ),
      ]),
    ),
  );
  const lines = async (query: string) =>
    (await client.query<{ line: string }>(query)).rows.map(({ line }) => line);

  const stored = await lines(`
    select format('%s product %s: %s', connection, external_id, item.description) as line
    from item_extension join item on item.no = item_no where sync_status = 'synced'
    union all
    select format('%s variant %s of %s: %s', connection, v.external_id, p.external_id, barcode)
    from item_variant_extension as v join item_extension as p using (connection, item_no)
    where v.sync_status = 'synced'`);
  // A record that was stored twice would have been given a second key, and left the first behind.
  const orphans = await lines(`
    select 'doubled item ' || no as line from item
    where not exists (select from item_extension where item_no = no)
    union all
    select format('doubled variant %s of %s', code, item_no) from item_variant as v
    where not blocked and not exists (
      select from item_variant_extension where item_no = v.item_no and variant_code = v.code)`);

  const extra = stored.filter((line) => !wanted.delete(line));
  const faults = [
    ...[...wanted].map((line) => `lost ${line}`),
    ...extra.map((line) => `extra ${line}`),
    ...orphans,
  ];
  return { rows: stored.length, faults };
}
