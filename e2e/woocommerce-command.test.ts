import { startWooCommerce } from '@shelfsync/connector-woocommerce/simulator';
import { jsonReply } from '@shelfsync/testkit/simulators';
import { expect, onTestFinished, test } from 'vitest';
import { project } from './command.ts';

async function start(options) {
  const store = await startWooCommerce(options);
  onTestFinished(() => store.close());
  return store;
}

const configOf = (shop) => ({ 'shelfsync.config.yaml': { connections: { shop } } });

test('the command syncs a store that baseUrl alone names, and finds a deletion', async () => {
  const store = await start({
    products: [{ id: '1', variants: [{ id: '11' }, { id: '12' }] }, { id: '2' }],
  });
  const { url: _, ...keys } = store.connection;
  const { run } = project(configOf({ ...keys, baseUrl: `${store.url}/shop/` }));

  expect((await run('sync', '--json')).json.runs).toMatchObject([
    { calls: 7, counts: { created: 2 } },
  ]);
  store.catalogue.remove('2');
  expect((await run('sync', '--json')).json.runs).toMatchObject([
    { counts: { unchanged: 1, deleted: 1 } },
  ]);
});

test('the command asks for parameters when the key may not read settings', async () => {
  const store = await start({ products: [{ id: '1' }] });
  store.onCall(({ url }) => (url.includes('/settings/') ? jsonReply(403, {}) : undefined));

  const partly = { ...store.connection, parameters: { currency: 'EUR' } };
  const refused = await project(configOf(partly)).run('sync');
  expect(refused.code).toBe(1);
  expect(refused.stderr).toContain('set parameters.weightUnit in the connection to kg, g, lbs');

  const wholly = { ...partly, parameters: { currency: 'EUR', weightUnit: 'oz' } };
  const { json } = await project(configOf(wholly)).run('sync', '--json');
  expect(json.runs).toMatchObject([{ counts: { created: 1 } }]);
});

test('the command asks for the address of a store that has none', async () => {
  const shop = { connector: 'woocommerce', consumerKey: 'ck_a', consumerSecret: 'cs_a' };
  const { code, stderr } = await project(configOf(shop)).run('check');

  expect(code).toBe(2);
  expect(stderr).toContain('connections.shop.url: is missing');
});
