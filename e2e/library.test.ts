import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { expect, onTestFinished, test } from 'vitest';
import { loadConfig, sync } from '../entries/index.ts';
import { project } from './command.ts';

test('a program loads a config and syncs it, and is told of a failure in the result', async () => {
  const store = await startBigCommerce({ products: [{ sku: 'BELL' }], rateLimit: false });
  onTestFinished(() => store.close());
  const denied = { ...store.connection, accessToken: 'wrong-token' };
  const { path } = project({ 'a.json': { connections: { denied, outlet: store.connection } } });

  const runs = await sync(await loadConfig({ file: path('a.json') }), { mode: 'full' });
  expect(runs).toMatchObject([
    { connection: 'denied', status: 'failed', errorCode: 'DENIED' },
    { connection: 'outlet', status: 'succeeded', counts: { created: 1 } },
  ]);
});
