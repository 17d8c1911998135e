// A program as it was written for release 0.1.0. It must compile and run unchanged, so never edit it.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import {
  type ApiResponse,
  type Client,
  type Config,
  ConfigError,
  type Connector,
  loadConfig,
  type Page,
  type ReadContext,
  type RunEvent,
  type RunResult,
  type SyncOptions,
  sync,
} from 'shelfsync';
import { formatContentType, parseContentType } from 'shelfsync/headers';
import { compileMapping, type MappedDocument, mapDocument } from 'shelfsync/mapping';
import { type Recording, replay, type Simulator, startBigCommerce } from 'shelfsync/testkit';
import acme, { mapping, type Settings } from './plugin.js';

const products = ['BELL', 'HORN', 'DRUM'].map((sku) => ({ sku, price: '2.50' }));
const store: Simulator = await startBigCommerce({ products, rateLimit: false });
const settings: Settings = {
  url: `${store.url}/stores/${store.connection.storeHash}`,
  apiKey: String(store.connection.accessToken),
};

// It syncs through the plugin.
const connections = { web: { connector: 'acme', ...settings } };
writeFileSync('a.json', JSON.stringify({ plugins: ['./plugin.js'], connections }));
const config: Config = await loadConfig({ file: 'a.json', env: {}, connections: ['web'] });
const events = new Set<RunEvent['type']>();
const options: SyncOptions = { mode: 'full', onEvent: (event) => void events.add(event.type) };
const [first]: RunResult[] = await sync(config, options);
assert.equal(first?.status, 'succeeded', first?.error ?? '');
assert.equal(first.counts.created, 3);
assert.equal(first.tables.item?.created, 3);
assert.ok(events.has('started') && events.has('progress') && events.has('message'));

store.catalogue.add({ sku: 'GONG' });
const [second] = await sync(config, { mode: 'incremental' });
assert.deepEqual([second?.mode, second?.counts.created], ['incremental', 1]);
await store.close();
writeFileSync('bad.json', JSON.stringify({ connections: { web: { connector: 'shopify' } } }));
await assert.rejects(loadConfig({ file: 'bad.json' }), ConfigError);

// It calls a connector itself, with a client and a context of its own.
const bell = { data: [{ id: 1, sku: 'BELL', price: 2.5 }] };
const answers = [bell, { data: [] }];
const client: Client = {
  baseUrl: settings.url,
  serverTime: undefined,
  secrets: undefined as unknown as Client['secrets'],
  call: async () =>
    ({ status: 200, headers: {}, document: answers.shift() }) as unknown as ApiResponse,
  preview: () => Promise.reject(new Error('Not used.')),
  download: async () => 0,
};
const context: ReadContext<Settings> = {
  settings,
  parameters: {},
  client,
  clock: { now: () => 0, sleep: async () => {} },
  signal: new AbortController().signal,
  warn: assert.fail,
  store: { id: 'acme' },
  checkpoint: undefined,
  keysRead: () => undefined,
  keepsResponses: false,
};
const connector: Connector<Settings> = acme;
const scanned: Page[] = [];
for await (const page of connector.scan(context)) scanned.push(page);
assert.deepEqual(scanned[0]?.document, bell);

// It wraps a connector, and replays a recording that it made up.
const wrapped: Connector<Settings> = {
  ...connector,
  describe: async () => ({ id: 'acme' }),
  scan: (it) => connector.scan(it),
};
const exchange = (query: string, body: object) => ({
  request: { method: 'GET', url: `${settings.url}/v3/catalog/products?${query}` },
  response: {
    status: 200,
    headers: { 'content-type': 'application/json' },
    body: Buffer.from(JSON.stringify(body)),
  },
});
const recording: Recording = {
  exchanges: [exchange('limit=2', bell), exchange('limit=2&id:greater=1', { data: [] })],
};
const { rows } = await replay({ connector: wrapped, settings, recording });
assert.equal(rows.item?.[0]?.no, 'BELL');

// It uses the mapping and header functions on their own.
const mapped: MappedDocument = await mapDocument(compileMapping(mapping), bell);
assert.deepEqual(mapped.rejects, []);
assert.match(JSON.stringify(mapped), /"unit_price":2.5/);
assert.equal(formatContentType(parseContentType('Text/HTML')), 'text/html');

console.log('It works.');
