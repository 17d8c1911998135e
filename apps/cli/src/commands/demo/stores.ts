import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { type ProductInput, seededRandom, simulatedProducts } from '@shelfsync/testkit/simulators';
import { stringify } from 'yaml';
import { addSales, type DemoStore, LOCATIONS } from './sales.ts';

/** The item that both stores sell in several sizes. */
export const SHOWN_ITEM = 'TARN-JACKET';

/** Two simulated stores that are running, and a config for them. */
export interface Demo {
  readonly configFile: string;
  readonly databaseFile: string;
  /** By the name of their connection. */
  readonly stores: Readonly<Record<'web' | 'outlet', DemoStore>>;
  close(): Promise<void>;
}

/** `keys` are added to the config. */
export async function startDemo(folder: string, keys: object = {}): Promise<Demo> {
  const web = await startShopify({
    locations: LOCATIONS,
    products: [...simulatedProducts(38, 1), mug('14.00'), jacket('149.00', { S: 12, M: 30, L: 7 })],
  });
  const outlet = await startBigCommerce({
    locations: LOCATIONS,
    products: [
      ...simulatedProducts(58, 2),
      mug('11.00'),
      { ...jacket('149.00', { L: 2, XL: 5 }), salePrice: '99.00' },
    ],
  });
  addSales(web, seededRandom(6), SHOWN_ITEM);
  addSales(outlet, seededRandom(7), SHOWN_ITEM);

  const configFile = join(folder, 'shelfsync.config.yaml');
  const connections = { web: entryOf(web), outlet: entryOf(outlet) };
  await writeFile(configFile, stringify({ database: 'file:shelfsync.db', connections, ...keys }));
  return {
    configFile,
    databaseFile: join(folder, 'shelfsync.db'),
    stores: { web, outlet },
    async close() {
      await Promise.all([web.close(), outlet.close()]);
    },
  };
}

/** A store's entry in the config. */
export function entryOf({ connection }: DemoStore): object {
  return { ...connection, streams: { stock: true, orders: true } };
}

function mug(price: string): ProductInput {
  return { title: 'Cairn Mug', handle: 'cairn-mug', sku: 'CAIRN-MUG', price, weight: 0.18 };
}

function jacket(price: string, stockBySize: Readonly<Record<string, number>>): ProductInput {
  return {
    title: 'Tarn Jacket',
    handle: SHOWN_ITEM.toLowerCase(),
    sku: SHOWN_ITEM,
    vendor: 'Example Outfitters',
    description: '<p>Recycled nylon, made for wet mornings. A simulated product.</p>',
    price,
    weight: 0.42,
    variants: Object.entries(stockBySize).map(([size, quantity]) => ({
      sku: `TARN-${size}`,
      cost: '62.50',
      quantity,
      options: [{ name: 'Size', value: size }],
    })),
  };
}
