// Faults that the HTTP client or the engine handles, as each connector meets them.

import { createConnection } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { shopify } from '@shelfsync/connector-shopify';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { testDatabase } from '@shelfsync/database/test/databases';
import { skippingClock } from '@shelfsync/http';
import { syncConnection } from '@shelfsync/sync';
import { describe, expect, onTestFinished, test } from 'vitest';

const ALWAYS = { times: Number.POSITIVE_INFINITY };

describe.each([
  ['shopify', shopify, startShopify],
  ['bigcommerce', bigcommerce, startBigCommerce],
])('%s', (name, connector, simulate) => {
  async function start() {
    const store = await simulate({ products: [{ id: '1', title: 'Café' }], rateLimit: false });
    onTestFinished(() => store.close());
    return store;
  }

  async function setUp() {
    const store = await start();
    const place = await testDatabase();
    const database = await place.open({ lockWaitMs: 100 });
    const { connector: _, baseUrl, ...keys } = store.connection;
    const settings = connector.settings.parse(keys);
    const sync = (more = {}) => {
      const connection = createConnection({ name, connector, settings, baseUrl, ...more });
      return syncConnection(database, connection, { clock: skippingClock() });
    };
    return { ...place, store, sync };
  }

  test.each([
    ['application/json, application/json', 'utf8'],
    ['application/problem+json', 'utf8'],
    ['application/json; charset=iso-8859-1', 'latin1'],
  ])('reads answers that are labelled %s', async (type, encoding) => {
    const [{ store, sync, rows }, twin] = [await setUp(), await start()];
    store.onCall(async ({ method, url, headers, body }) => {
      const answer = await fetch(twin.url + url, { method, headers, ...(body.length && { body }) });
      const text = Buffer.from(await answer.text(), encoding);
      return { status: answer.status, headers: { 'content-type': type }, body: text };
    });
    expect((await sync()).error).toBeNull();
    expect(await rows('item')).toMatchObject([{ description: 'Café' }]);
  });

  test('sends a Content-Type with a body, and never without one', async () => {
    const { store, sync } = await setUp();
    expect((await sync()).status).toBe('succeeded');
    for (const { headers, body } of store.calls) {
      expect('content-type' in headers).toBe(body.length > 0);
    }
  });

  test('gives up a call that hangs, and tries again', async () => {
    const { store, sync } = await setUp();
    store.fail('hang');
    const run = await sync({ timeoutMs: 1000, retry: { attempts: 20 } });
    expect(run).toMatchObject({ status: 'succeeded', counts: { created: 1 } });
  });

  test.each([500, 503, 504])('ends in one line after %i on each of five tries', async (status) => {
    const { store, sync } = await setUp();
    store.fail({ status, body: '<html>\n<h1>Down</h1>\n</html>' }, ALWAYS);
    const error = expect.stringMatching(`^[^\\n<]*${status}[^\\n<]*$`);
    expect(await sync()).toMatchObject({ status: 'failed', calls: 5, error });
  });

  test.each([401, 402, 403, 423])('makes no second call after %i', async (status) => {
    const { store, sync } = await setUp();
    store.fail({ status }, ALWAYS);
    expect(await sync()).toMatchObject({ status: 'failed', calls: 1, errorCode: 'DENIED' });
  });

  test('lets no redirect take the token to another origin', async () => {
    const [{ store, sync }, other] = [await setUp(), await start()];
    store.fail({ status: 307, headers: { location: `${other.url}/moved` } }, ALWAYS);
    expect((await sync()).status).toBe('failed');
    expect(JSON.stringify(other.calls)).not.toContain(store.connection.accessToken);
  });

  test('takes an older timestamp neither for news nor for a deletion', async () => {
    const { store, sync, rows } = await setUp();
    await sync();
    store.catalogue.update('1', { title: 'Stale', updatedAt: Date.UTC(2020, 0, 1) });
    expect((await sync()).counts).toMatchObject({ unchanged: 1, deleted: 0 });
    expect(await rows('item')).toMatchObject([{ description: 'Café', blocked: false }]);
  });

  test('says that the database is locked in mid-run, and catches up once it is not', async () => {
    const { store, sync, rows, open } = await setUp();
    const other = await open();
    await sync();
    store.catalogue.update('1', { title: 'Tea' });
    let release = () => {};
    const held = new Promise((resolve) => {
      release = resolve;
    });
    const undo = store.onCall(() => {
      undo();
      return new Promise((begun) => other.transaction(() => begun() ?? held));
    });
    expect(await sync()).toMatchObject({ status: 'failed', errorCode: 'DATABASE_LOCKED' });
    release();
    await other.close();
    expect(await rows('item')).toMatchObject([{ description: 'Café' }]);
    expect((await sync()).counts).toMatchObject({ updated: 1 });
  });
});
