import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { json, serve } from '@shelfsync/test-support/loopback';
import { simulatedProducts } from '@shelfsync/testkit/simulators';
import { filesIn } from '@shelfsync/testkit/test/recordings';
import { expect, it, onTestFinished } from 'vitest';
import { project } from './command.ts';

const CONFIG = 'shelfsync.config.yaml';
const outcomes = ({ json }) =>
  json.runs.map(({ status, mode, calls, counts }) => ({ status, mode, calls, counts }));

async function recordBothStores() {
  const web = await startShopify({ products: simulatedProducts(5) });
  const outlet = await startBigCommerce({ products: simulatedProducts(7, 2) });
  onTestFinished(() => Promise.all([web.close(), outlet.close()]));
  const connections = { web: { ...web.connection }, outlet: { ...outlet.connection } };
  const user = project({ [CONFIG]: { connections } });
  const recorded = await user.run('sync', '--record', 'saved', '--json');
  expect(recorded.code, recorded.stderr).toBe(0);
  return { user, connections, recorded, saved: user.path('saved') };
}

it('records two connections, and replays them with no credentials, store or proxy', async () => {
  const { user, connections, recorded, saved } = await recordBothStores();
  await user.run('sync', '--full', '--record', 'again');
  expect(filesIn(user.path('again'))).toEqual(filesIn(saved));

  const proxy = await serve(json({}));
  for (const connection of Object.values(connections)) {
    connection.accessToken = `\${NOT_SET}`;
    delete connection.baseUrl;
  }
  const env = { HTTP_PROXY: proxy.url, HTTPS_PROXY: proxy.url, ALL_PROXY: proxy.url };
  const elsewhere = project({ [CONFIG]: { connections } });
  const replayed = await elsewhere.start(['sync', '--replay', saved, '--json'], { env }).result;

  expect(replayed.code, replayed.stderr).toBe(0);
  expect(outcomes(replayed)).toEqual(outcomes(recorded));
  expect(replayed.json.runs.map(({ counts }) => counts.created)).toEqual([5, 7]);
  expect(proxy.requests).toEqual([]);
});

it('records in full unless asked for changes, also where a plain sync would not', async () => {
  const web = await startShopify({ products: simulatedProducts(2), bulk: { durationMs: 0 } });
  onTestFinished(() => web.close());
  const connections = { web: { ...web.connection, bulk: 'always' } };
  const user = project({ [CONFIG]: { connections } });
  const modes = [];
  for (const flags of [[], [], ['--incremental']]) {
    const recorded = await user.run('sync', '--record', 'saved', '--json', ...flags);
    modes.push(recorded.json.runs[0].mode);
  }
  expect(modes).toEqual(['full', 'full', 'incremental']);
});

it('replays under another history setting, and under a mapping that reads more', async () => {
  const { connections, saved } = await recordBothStores();
  const { outlet } = connections;
  const keeping = project({ [CONFIG]: { history: { bodies: 'all' }, connections: { outlet } } });
  const kept = await keeping.run('sync', '--replay', saved);
  expect(kept.code, kept.stderr).toBe(0);

  const row = (sequence, type, path, field) => ({
    sequence,
    type,
    source: `/data/product${path}`,
    table: 'item',
    field,
  });
  const mappings = [
    row(100, 'RecordNode', ''),
    row(110, 'Element', '/sku', 'no'),
    row(120, 'Element', '/type', 'description'),
  ];
  const remapping = project({
    [CONFIG]: { connections: { outlet: { ...outlet, mapping: './own.yaml' } } },
    'own.yaml': { mappings },
  });
  const remapped = await remapping.run('sync', '--replay', saved, '--dry-run', '--json');
  expect(remapped.code, remapped.stderr).toBe(0);
  expect(remapped.json.runs[0].changes[0].fields).toContainEqual(
    expect.objectContaining({ field: 'description', new: 'physical' }),
  );
});

it('refuses a recording that does not fit, and shows a request that does not', async () => {
  const { user } = await recordBothStores();
  const refusals = [
    [['--replay', 'nowhere'], /nowhere does not exist/],
    [['--replay', 'saved/web'], /recording of one connection/],
    [['outlet', '--replay', 'saved/web'], /was made with shopify/],
    [['--replay', 'saved', '--incremental'], /in full mode/],
  ];
  for (const [args, message] of refusals) {
    expect(await user.run('sync', ...args)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  }

  user.write(
    'saved/outlet/recording.json',
    user.read('saved/outlet/recording.json').replace('limit=1&', 'limit=2&'),
  );
  expect(await user.run('sync', 'outlet', '--replay', 'saved')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('query limit is "1", but was "2"'),
  });
});
