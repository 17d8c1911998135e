// Random edits, faults and interruptions, between runs and during them. MODEL_SEEDS=50 runs more.

import { createConnection } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { shopify } from '@shelfsync/connector-shopify';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { rejectTable } from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { skippingClock } from '@shelfsync/http';
import { syncConnection } from '@shelfsync/sync';
import { seededRandom, unreliably } from '@shelfsync/testkit/simulators';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ORIGIN, SECRET, takeDeliveries } from '../webhooks/store.ts';
import { Oracle } from './oracle.ts';
import { randomEdits, STEADY } from './random-edits.ts';

const SEEDS = Array.from({ length: Number(process.env.MODEL_SEEDS ?? 1) }, (_, at) => at + 1);
const ROUNDS = 14;
const FAULTS = ['throttle', 'reset', 'cut', { status: 500 }, { status: 503 }, { status: 403 }];

/** Pages are a few products long, so that there is room to stop between them. */
const KINDS = {
  bigcommerce: [bigcommerce, startBigCommerce, { pageCap: 3 }],
  paged: [shopify, startShopify, { maxQueryCost: 250 }, { bulk: 'never' }],
  bulk: [shopify, startShopify, { bulk: { order: 'shuffled' } }, { bulk: 'always' }],
  'item-per-variant': [shopify, startShopify, { maxQueryCost: 250 }, { bulk: 'never' }],
};
const WORLDS = [
  ['bigcommerce'],
  ['paged'],
  ['bulk'],
  ['paged', 'bigcommerce'],
  ['item-per-variant'],
];

async function openWorld(dialect, kinds, seed) {
  const random = seededRandom(seed);
  const clock = skippingClock({ now: () => Date.UTC(2030, 0, 1) });
  const { open, sql } = await testDatabase(dialect);
  const database = await open();
  const profile = random.pick(['default', 'business-central']);
  const oracle = new Oracle();

  const shops = [];
  for (const name of kinds) {
    const [connector, start, quirks, own] = KINDS[name];
    const store = await start({ clock, ...quirks });
    onTestFinished(() => store.close());
    const { connector: _, baseUrl, ...keys } = store.connection;
    const settings = connector.settings.parse({ ...keys, ...own });
    const layout = name === 'item-per-variant' ? name : undefined;
    /** The connection, with its mapping less the rows of some tables. */
    const without = (...tables) => {
      const mappings = connector.mapping.mappings.filter(({ table }) => !tables.includes(table));
      return createConnection({
        name,
        connector,
        settings,
        baseUrl,
        profile,
        layout,
        mappings: { default: { mappings } },
      });
    };
    for (const product of STEADY) store.catalogue.add(product);
    const edit = randomEdits(store.catalogue, random);
    for (let count = 0; count < 12; count++) edit();
    shops.push({ name, store, connection: without(), without, layout, edit, needsScan: false });
  }

  async function tables() {
    const rows = (name) => database.find(shops[0].connection.tables.find((it) => it.name === name));
    return {
      items: await rows('item'),
      products: await rows('item_extension'),
      itemVariants: await rows('item_variant'),
      variants: await rows('item_variant_extension'),
      rejects: await database.find(rejectTable),
    };
  }

  async function sync({ connection, layout }, options) {
    const run = await syncConnection(database, connection, { clock, ...options });
    const { seen, created, updated, unchanged, rejected } = run.counts;
    expect(created + updated + unchanged + rejected).toBe(seen);
    const after = await tables();
    oracle.checkKeys(after, run.takeovers, layout !== undefined);
    return { run, after };
  }

  return { random, clock, database, sql, oracle, shops, tables, sync };
}

/** Edits the store and fails calls while a run reads it, and may stop the run at a call or a commit. */
async function troubledRun({ random, sync }, shop, mode) {
  const stop = new AbortController();
  let fuse = random.integer(2, 16);
  const burn = () => --fuse === 0 && stop.abort();
  // Drawn now, so that the seed alone decides them, however calls and commits interleave.
  const plan = Array.from({ length: 30 }, () => ({
    edits: random.chance(0.3),
    fault: random.chance(0.15) ? random.pick(FAULTS) : undefined,
  }));
  shop.store.onCall(() => {
    const { edits, fault } = plan.pop() ?? {};
    if (edits) shop.edit();
    burn();
    return fault;
  });
  const onEvent = ({ type }) => type === 'progress' && burn();
  const { run } = await sync(shop, { mode, signal: stop.signal, onEvent });
  shop.store.heal();
  if (run.status === 'failed') expect(run.error).toMatch(/\b(403|500|503)\b|cut|reset/);
}

async function quietRun({ oracle, sync }, shop, mode) {
  const { run, after } = await sync(shop, { mode });
  expect(run.error).toBeNull();
  if (run.mode === 'full') {
    const kept = after.rejects.filter(({ connection }) => connection === shop.name);
    expect(run.counts.rejected).toBe(kept.length);
  }
  // A resumed read does not go back for silent edits and hand edits behind its checkpoint.
  if (run.reason.startsWith('resumed')) return run;
  if (run.mode === 'full') {
    expect(run.counts.seen).toBe(shop.store.catalogue.products.length);
    if (shop.layout) oracle.checkVariantItems(after, shop);
    else oracle.checkEqual(after, shop);
    shop.needsScan = false;
  } else if (!shop.needsScan) {
    oracle.checkChanges(after, shop);
  }
  return run;
}

/** Syncs once with another mapping: one that must be refused, or one that fills a table less. */
async function editMapping({ random, tables, sync }, shop) {
  const before = await tables();
  if (!before.products.some((it) => it.connection === shop.name && it.sync_status === 'synced'))
    return;
  if (random.chance(0.5)) {
    const { run, after } = await sync(
      { connection: shop.without('item_extension') },
      { mode: 'full' },
    );
    return expect([run.errorCode, after]).toEqual(['MAPPING', before]);
  }
  const { run } = await sync({ connection: shop.without('item_variant') }, { mode: 'full' });
  expect(run.error).toBeNull();
  shop.needsScan = true;
}

/** Removes or spoils the rows of one product that no other connection sells. */
async function editByHand({ random, sql, tables, shops }) {
  const { products } = await tables();
  const unshared = products.filter(
    (row) => products.filter(({ item_no }) => item_no === row.item_no).length === 1,
  );
  if (unshared.length === 0) return;
  const { item_no: no } = random.pick(unshared);
  const statements = [
    `delete from item where no = '${no}'`,
    `delete from item_variant where item_no = '${no}'`,
    `update item set unit_price = 0, description = 'Typed over' where no = '${no}'`,
    `update item_variant_extension set price = null where item_no = '${no}'`,
    ...(shops.length > 1 ? [] : [`delete from item_extension where item_no = '${no}'`]),
    ...(shops.length > 1 ? [] : [`delete from item_variant_extension where item_no = '${no}'`]),
  ];
  await sql(random.pick(statements));
  for (const shop of shops) shop.needsScan = true;
}

describe.each(DIALECTS)('on %s', (dialect) => {
  describe.each(WORLDS.map((kinds, at) => [kinds.join(' and '), kinds, at]))(
    '%s',
    (_, kinds, at) => {
      test.each(SEEDS)(
        'the tables end equal to the store, and no key moves (seed %i)',
        async (seed) => {
          const world = await openWorld(
            dialect,
            kinds,
            seed * 100 + at * 10 + DIALECTS.indexOf(dialect),
          );
          const { random, clock, shops } = world;
          for (let round = 0; round < ROUNDS; round++) {
            const shop = random.pick(shops);
            for (let count = random.integer(0, 6); count > 0; count--) shop.edit();
            await clock.sleep(random.pick([0, 1000, 600_000, 7_200_000]));
            const mode = random.chance(0.3) ? undefined : random.pick(['full', 'incremental']);
            await (random.chance(0.55) ? troubledRun : quietRun)(world, shop, mode);
            if (random.chance(0.25) && !shop.layout) await editByHand(world);
            if (random.chance(0.15) && !shop.layout) await editMapping(world, shop);
          }

          for (const shop of shops) {
            const { reason } = await quietRun(world, shop, 'full');
            if (reason.startsWith('resumed')) await quietRun(world, shop, 'full');
          }
          const settled = await world.tables();
          for (const shop of shops) {
            if (!shop.layout) world.oracle.checkEqual(settled, shop);
            const { counts } = await quietRun(world, shop, 'full');
            expect(counts).toMatchObject({ created: 0, updated: 0, deleted: 0 });
          }
        },
      );
    },
  );
});

describe.each(['bigcommerce', 'paged', 'item-per-variant'])('webhooks from %s', (kind) => {
  test.each(SEEDS)(
    'keep the tables true when doubled and reordered, and a scan mends what is dropped (seed %i)',
    async (seed) => {
      const world = await openWorld(DIALECTS[seed % DIALECTS.length], [kind], seed);
      const {
        random,
        clock,
        database,
        oracle,
        shops: [shop],
      } = world;
      const { webhooks } = shop.store;
      webhooks.subscribe({ topic: '*', url: ORIGIN, secret: SECRET });
      webhooks.hold();
      await quietRun(world, shop, 'full');

      let late = [];
      for (let round = 0; round < 8; round++) {
        for (let count = random.integer(1, 6); count > 0; count--) shop.edit();
        const dropped = round % 4 === 3 ? 0.4 : 0;
        const sent = webhooks.take();
        // Those of the last round come once more, long after newer edits.
        const arriving = unreliably([...sent, ...late], random, dropped);
        late = sent;
        while (arriving.length > 0) {
          const batch = arriving.splice(0, random.integer(1, 12));
          for (const run of await takeDeliveries(database, shop.connection, batch, { clock })) {
            expect(run.error).toBeNull();
            oracle.checkKeys(await world.tables(), run.takeovers, shop.layout !== undefined);
          }
        }
        if (dropped > 0) await quietRun(world, shop, 'full');
        else if (shop.layout) oracle.checkVariantItems(await world.tables(), shop);
        else oracle.checkEqual(await world.tables(), shop);
      }
    },
  );
});
