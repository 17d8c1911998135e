// What `demo --serve` has to show when it opens: a history of runs, and some rejects.
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Config } from '@shelfsync/config';
import { loadConfig, sync } from '@shelfsync/config';
import { BUILT_IN_CONNECTORS } from '@shelfsync/config/connectors';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import type { Connector, MappingDefinition } from '@shelfsync/connector-kit';
import { mappingToYaml } from '@shelfsync/mapping/files';
import { type Simulator, simulatedProducts } from '@shelfsync/testkit/simulators';
import { stringify } from 'yaml';
import { randomEdits } from './random-edits.ts';
import { type Demo, entryOf, startDemo } from './stores.ts';

const EARLIER_ROUNDS = 6;
const TRADE_PRODUCTS = 600;
const TRADE_DELAY_MS = 1000;
const TRADE_MAPPING = 'trade.mapping.yaml';

export interface Scenario {
  readonly config: Config;
  /** Changes some products and orders in the stores that have a schedule. */
  change(): void;
  close(): Promise<void>;
}

export async function startScenario(folder: string, signal: AbortSignal): Promise<Scenario> {
  const demo = await startDemo(folder);
  const trade = await startBigCommerce({ storeHash: 'trade1', products: tradeProducts() });
  const editors = [randomEdits(demo.stores.web, 4), randomEdits(demo.stores.outlet, 5)];
  const change = () => {
    for (const edit of editors) edit();
  };
  const close = async () => void (await Promise.all([demo.close(), trade.close()]));

  try {
    await writeConfig(demo, trade);
    await rejectUnderOldMapping(demo, signal);
    const scheduled = await loadConfig({ file: demo.configFile, connections: ['web', 'outlet'] });
    for (let round = 0; round < EARLIER_ROUNDS; round += 1) {
      await sync(scheduled, { signal });
      change();
    }
    addInvalidProducts(demo.stores.outlet);
    await sync(scheduled, { signal });
    // A slow store, so that "Sync now" has progress to show.
    trade.onCall(() => setTimeout(TRADE_DELAY_MS, undefined));
    return { config: await loadConfig({ file: demo.configFile }), change, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function writeConfig({ configFile, stores }: Demo, trade: Simulator): Promise<void> {
  const connections = {
    web: { ...entryOf(stores.web), schedule: '*/10 * * * * *' },
    outlet: { ...entryOf(stores.outlet), schedule: '5,25,45 * * * * *' },
    // With a schedule, its next sync would clear its rejects before anyone had seen them.
    trade: { ...trade.connection, mapping: TRADE_MAPPING },
  };
  return writeFile(configFile, stringify({ database: 'file:shelfsync.db', connections }));
}

function tradeProducts() {
  return [
    ...simulatedProducts(TRADE_PRODUCTS, 3),
    { title: 'Tent Peg, loose', sku: 'PEG-LOOSE', price: '0.80' },
    { title: 'Guy Line, by the metre', sku: 'LINE-METRE', price: '1.20' },
  ];
}

/** Syncs with a mapping that requires a brand, and then fixes it: the case that Retry is for. */
async function rejectUnderOldMapping({ configFile }: Demo, signal: AbortSignal): Promise<void> {
  const file = join(dirname(configFile), TRADE_MAPPING);
  const bigcommerce = await BUILT_IN_CONNECTORS.bigcommerce?.();
  const fixed = (bigcommerce as Connector).mapping as MappingDefinition;
  const mappings = fixed.mappings.map((row) =>
    row.type === 'Element' && row.key === 'vendor' ? { ...row, required: true } : row,
  );
  await writeFile(file, mappingToYaml({ mappings }));
  await sync(await loadConfig({ file: configFile, connections: ['trade'] }), { signal });
  await writeFile(file, mappingToYaml(fixed));
}

/** Retry cannot fix these, since the store's data is wrong. */
function addInvalidProducts({ catalogue }: Simulator): void {
  catalogue.add({ title: 'Expedition Tent', sku: 'TENT-EXP', raw: { price: 'on request' } });
  const [stored] = catalogue.products;
  if (stored) catalogue.update(stored.id, { raw: { cost_price: '12,50 EUR' } });
}
