import { readdirSync, readFileSync } from 'node:fs';
import { createConnection } from '@shelfsync/commerce';
import { FORMAT_VERSION, listRejects, listRuns } from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { reprocessMessages, retryRejects, syncConnection } from '@shelfsync/sync';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadConfig, sync } from '../entries/index.ts';
import { dumpOf, FOLDER, schemaOf } from '../scripts/formats/dump.ts';
import { clock, GONE, startSample } from '../scripts/formats/sample.ts';
import { SCENARIOS } from '../scripts/formats/stopped.ts';
import { project } from './command.ts';

const FORMATS = Array.from({ length: FORMAT_VERSION }, (_, at) => at + 1);
const TABLES = ['item', 'item_extension', 'item_variant', 'item_variant_extension', 'fact'];
const KILL_HOOK = new URL('../bench/soak-kills/kill-hook.js', import.meta.url).href;

/** The dumps that were stopped in mid-scan, as a format and a scenario. */
const STOPPED = readdirSync(FOLDER).flatMap((file) => {
  const [, format, name] = /^(\d+)\.(.+)\.sqlite\.sql$/.exec(file) ?? [];
  return name ? [[Number(format), name]] : [];
});

/** For each scenario, what must hold once its scan has resumed and ended. */
const RESUMED = {
  async 'first-scan'({ rows, urls }) {
    const pages = urls.filter(
      (url) => /sort=id/.test(url) && !/date_modified:min|id:in=/.test(url),
    );
    const starts = pages.map((url) => Number(/id:greater=(\d+)/.exec(url)?.[1] ?? 0));
    expect(Math.min(...starts), 'the scan goes on after product 4').toBe(4);

    const nos = ['TEE', 'OUTLET-2', 'MUG', 'CAP', 'OUTLET-5', 'BAG', 'PEN'];
    expect(await rows('item_extension')).toMatchObject(
      nos.map((no, at) => ({ external_id: `${at + 1}`, item_no: no, sync_status: 'synced' })),
    );
    for (const [at, no] of nos.entries()) {
      const id = at + 1;
      expect(await rows('item', { no })).toMatchObject([{ unit_price: id + 0.5, blocked: false }]);
      expect(await rows('fact', { item_no: no })).toMatchObject([{ value: `A${id}` }]);
      expect(await rows('item_variant_extension', { item_no: no })).toMatchObject(
        [1, 2].map((n) => ({ external_id: `${id}${n}`, variant_code: `V-${id}${n}` })),
      );
    }
    expect([(await rows('item')).length, (await rows('item_variant')).length]).toEqual([7, 14]);
  },

  async 'second-function'({ rows, urls }) {
    // After a resumed scan, the engine reads again for what changed during the stop.
    expect(urls.filter((url) => url.startsWith('/suppliers')).slice(0, 3)).toEqual([
      '/suppliers?after=3',
      '/suppliers?after=6',
      '/suppliers?after=7',
    ]);
    expect(await rows('item')).toMatchObject([
      { no: 'P-1', description: 'Part 1, renamed', blocked: false },
      { no: 'P-2', description: 'Part 2', blocked: false },
      { no: 'P-3', description: 'Part 3', blocked: true },
      { no: 'P-4', description: 'Part 4', blocked: false },
    ]);
    expect(await rows('supplier')).toMatchObject([
      { external_id: '1', name: 'Supplier 1, renamed', sync_status: 'synced' },
      { external_id: '2', name: 'Supplier 2', sync_status: 'deleted' },
      { external_id: '3', name: 'Supplier 3', sync_status: 'synced' },
      { external_id: '4', name: 'Supplier 4', sync_status: 'deleted' },
      { external_id: '5', name: 'Supplier 5, renamed', sync_status: 'synced' },
      { external_id: '6', name: 'Supplier 6', sync_status: 'synced' },
      { external_id: '7', name: 'Supplier 7', sync_status: 'synced' },
    ]);
  },
};

describe.each(DIALECTS)('on %s', (dialect) => {
  async function load(name, edit = (dump) => dump) {
    const place = await testDatabase(dialect);
    const dump = edit(readFileSync(new URL(`${name}.${dialect}.sql`, FOLDER), 'utf8'));
    for (const statement of dump.split(/;\r?\n/).filter(Boolean)) await place.sql(statement);
    return place;
  }

  test.each(FORMATS)('a database of format %i still opens and syncs', async (format) => {
    const { open, sql, rows } = await load(format);
    const { store, connection } = await startSample();
    onTestFinished(() => store.close());
    const contents = async () => {
      const tables = [];
      for (const name of TABLES) tables.push(await sql(`select * from ${name} order by 1, 2`));
      return tables;
    };
    const before = await contents();
    expect(before.map(({ length }) => length)).toEqual([3, 3, 4, 4, 1]);

    const database = await open();
    expect(await listRuns(database)).toHaveLength(2);
    expect(await listRejects(database)).toMatchObject([{ id: '3' }]);
    for (const [run, unchanged] of [
      [retryRejects, 0],
      [reprocessMessages, 2],
      [syncConnection, 2],
    ]) {
      const counts = { created: 0, updated: 0, deleted: 0, rejected: 1, unchanged };
      expect(await run(database, connection, { clock })).toMatchObject({ counts });
    }
    expect(await contents()).toMatchObject(before);

    store.catalogue.add({ ...GONE, sku: 'RENAMED' });
    store.catalogue.update('1', { fields: [] });
    await syncConnection(database, connection, { clock });
    expect(await rows('item', { no: 'CAP' })).toMatchObject([{ blocked: false }]);
    expect(await rows('fact')).toEqual([]);
  });

  test("the whole-number stock of format 1 takes a fraction with the connector's own mapping", async () => {
    const { open, rows } = await load(1);
    const { store, connection } = await startSample();
    onTestFinished(() => store.close());
    store.catalogue.updateVariant('101', { quantity: 2.5 });
    const { name, connector, settings, baseUrl } = connection;
    const own = createConnection({ name, connector, settings, baseUrl });
    await syncConnection(await open(), own, { clock, acceptMapping: true });
    const [variant] = await rows('item_variant_extension', { external_id: '101' });
    expect(Number(variant.inventory_quantity)).toBe(2.5);
  });

  describe.each(STOPPED)('a database of format %i that was stopped in its %s', (format, name) => {
    async function restore() {
      const { store, files, change } = await SCENARIOS[name]();
      onTestFinished(() => store.close());
      change?.();
      // The id of a `rest` store holds its address, and the port is new in each test.
      const { url, sql, rows } = await load(`${format}.${name}`, (dump) =>
        dump.replaceAll(/127\.0\.0\.1:\d+/g, new URL(store.url).host),
      );
      const folder = project(files(url));

      async function expectToResume() {
        const file = folder.path('shelfsync.config.json');
        const runs = await sync(await loadConfig({ file }));
        expect(runs).toMatchObject([{ status: 'succeeded', mode: 'full' }]);
        await RESUMED[name]({ rows, urls: store.calls.map((it) => decodeURIComponent(it.url)) });

        const again = await sync(await loadConfig({ file }), { mode: 'full' });
        const counts = { created: 0, updated: 0, deleted: 0, rejected: 0 };
        expect(again).toMatchObject([{ status: 'succeeded', counts }]);
      }
      return { ...folder, expectToResume, dump: () => dumpOf(dialect, sql) };
    }

    test('resumes at its checkpoint, keeps its keys, and ends equal to the store', async () => {
      await (await restore()).expectToResume();
    });

    test('is read by status, runs, check and a dry run, which write nothing', async () => {
      const { run, dump } = await restore();
      const before = await dump();
      const json = async (...args) => {
        const result = await run(...args, '--json');
        expect(result.code, result.stdout + result.stderr).toBe(0);
        return result.json;
      };
      const isFirst = name === 'first-scan';

      expect((await json('status')).connections).toMatchObject([{ records: isFirst ? 4 : 11 }]);
      expect((await json('runs')).runs).toHaveLength(isFirst ? 1 : 2);
      await json('check');
      const [{ changes }] = (await json('sync', '--dry-run')).runs;
      const items = changes.filter(({ table }) => table === 'item').map(({ key }) => key.no);
      expect(items.sort()).toEqual(isFirst ? ['BAG', 'OUTLET-5', 'PEN'] : ['P-3']);
      expect(await dump()).toEqual(before);
    });

    test('is left as it was by a kill in its migration, and then resumes', async () => {
      const { start, dump, expectToResume } = await restore();
      const before = await dump();
      // A migration is the first write and ends by noting its format. In the current format there is
      // none, and the first write is the run's own.
      const firstWrite = '^(create|alter|drop|insert|update|delete) ';
      const lastWrite = format < FORMAT_VERSION ? ['^insert into "shelfsync_format"'] : [];
      for (const pattern of [firstWrite, ...lastWrite]) {
        const env = {
          NODE_OPTIONS: `--import=${KILL_HOOK}`,
          KILL_PATTERN: pattern,
          KILL_COUNT: '1',
        };
        const { signal, stderr } = await start(['sync'], { env }).result;
        expect(signal, `${pattern}: ${stderr}`).toBe('SIGKILL');
        expect(await dump()).toEqual(before);
      }
      await expectToResume();
    });
  });

  test('the system tables change only with a new format', async () => {
    const [fresh, dumped] = [await testDatabase(dialect), await load(FORMAT_VERSION)];
    await fresh.open();
    const system = (await schemaOf(dialect, dumped.sql)).filter((it) => it.includes('shelfsync_'));
    expect(await schemaOf(dialect, fresh.sql)).toEqual(system);
  });
});
