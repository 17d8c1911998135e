import { simulatedProducts } from '@shelfsync/testkit/simulators';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startShopify } from './index.ts';

async function start(options = {}) {
  const clock = { time: Date.UTC(2030, 0, 1), now: () => clock.time };
  const store = await startShopify({ clock, ...options });
  onTestFinished(() => store.close());
  const post = (query, variables = {}, token = store.connection.accessToken) =>
    fetch(`${store.url}/admin/api/2026-07/graphql.json`, {
      method: 'POST',
      headers: { 'x-shopify-access-token': token },
      body: JSON.stringify({ query, variables }),
    });
  const ask = async (query, variables) => (await post(query, variables)).json();
  return { store, clock, post, ask };
}

const idsOf = ({ data }) => data.products.nodes.map(({ id }) => id.split('/').at(-1));

test('a cursor outlives its product, and a page holds at most 250', async () => {
  const { store, ask } = await start({ products: [{ id: '9' }, { id: '10' }, { id: '11' }] });
  const page = `query ($first: Int, $after: String) {
    products(first: $first, after: $after) { nodes { id } pageInfo { hasNextPage endCursor } }
  }`;
  const { endCursor } = (await ask(page, { first: 1 })).data.products.pageInfo;
  store.catalogue.remove('9');
  expect(idsOf(await ask(page, { first: 250, after: endCursor }))).toEqual(['10', '11']);
  expect((await ask(page, { first: 251 })).errors[0].message).toMatch(/250/);
});

test('a search needs its timestamp quoted, ignores an unknown field, and can lag', async () => {
  const { store, clock, ask } = await start({ products: [{ id: '1', updatedAt: 0 }, { id: '2' }] });
  const search = (query) =>
    ask('query ($query: String) { products(first: 9, query: $query) { nodes { id } } }', { query });
  expect(idsOf(await search("updated_at:>='2030-01-01T00:00:00Z'"))).toEqual(['2']);
  expect(idsOf(await search('updated_at:>=2030-01-01T00:00:00Z'))).toEqual([]);
  expect(idsOf(await search('id:1 OR id:2 status:active'))).toEqual(['1', '2']);

  const unknown = await search('colour:red');
  expect(idsOf(unknown)).toEqual(['1', '2']);
  expect(unknown.extensions.search[0].warnings).toMatchObject([{ field: 'colour' }]);

  store.options.searchLagMs = 5000;
  expect(idsOf(await search('id:2'))).toEqual([]);
  clock.time += 5000;
  expect(idsOf(await search('id:2'))).toEqual(['2']);
});

test('charges the requested cost at the door, refunds the rest, and refills', async () => {
  const plan = { maximumAvailable: 51, restoreRate: 10 };
  const { store, clock, ask } = await start({ products: [{}], plan });
  const query = '{ products(first: 50) { nodes { variants(first: 10) { nodes { id } } } } }';
  expect((await ask(query)).extensions.cost).toEqual({
    requestedQueryCost: 51,
    actualQueryCost: 6,
    throttleStatus: { maximumAvailable: 51, currentlyAvailable: 45, restoreRate: 10 },
  });
  expect((await ask(query)).errors).toMatchObject([{ extensions: { code: 'THROTTLED' } }]);
  expect(store.calls.at(-1)).toMatchObject({ status: 200, throttled: true });
  clock.time += 600;
  expect((await ask(query)).errors).toBeUndefined();

  store.options.maxQueryCost = 50;
  expect((await ask(query)).errors[0].extensions).toEqual({
    code: 'MAX_COST_EXCEEDED',
    cost: 51,
    maxCost: 50,
  });
});

test('a token for client credentials expires', async () => {
  const { store, clock, post } = await start({ auth: 'clientCredentials', tokenLifeMs: 60_000 });
  const { clientId, clientSecret } = store.connection;
  const grant = (secret) =>
    fetch(`${store.url}/admin/oauth/access_token`, {
      method: 'POST',
      body: new URLSearchParams({
        grant_type: 'client_credentials',
        client_id: clientId,
        client_secret: secret,
      }),
    });
  expect((await grant('wrong')).status).toBe(400);
  const { access_token } = await (await grant(clientSecret)).json();
  expect((await post('{ shop { id } }', {}, access_token)).status).toBe(200);
  clock.time += 60_000;
  expect((await post('{ shop { id } }', {}, access_token)).status).toBe(401);
});

describe('a bulk operation', () => {
  const RUN = `mutation ($query: String!) {
    bulkOperationRunQuery(query: $query) { bulkOperation { id } userErrors { code message } }
  }`;
  const POLL = 'query ($id: ID!) { bulkOperation(id: $id) { status objectCount url } }';
  const QUERY = '{ products { edges { node { id variants { edges { node { id } } } } } } }';
  const run = async (ask, query) => (await ask(RUN, { query })).data.bulkOperationRunQuery;

  test.each(['grouped', 'interleaved', 'children-first', 'shuffled'])(
    'serves its lines %s, from another origin that takes no token',
    async (order) => {
      const products = simulatedProducts(120);
      const { store, clock, ask } = await start({ products, bulk: { order, durationMs: 1000 } });
      const { bulkOperation } = await run(ask, QUERY);
      expect((await ask(POLL, bulkOperation)).data.bulkOperation.status).toBe('RUNNING');
      clock.time += 1000;
      const { url, objectCount } = (await ask(POLL, bulkOperation)).data.bulkOperation;
      expect(new URL(url).origin).not.toBe(store.url);

      const lines = (await (await fetch(url)).text()).trimEnd().split('\n');
      expect(lines).toHaveLength(Number(objectCount));
      const children = lines.map((line) => JSON.parse(line)).filter((line) => line.__parentId);
      expect(children).toHaveLength(store.catalogue.products.flatMap((p) => p.variants).length);
      expect((await fetch(url, { headers: { 'x-shopify-access-token': 'a' } })).status).toBe(403);
    },
  );

  test.each([
    ['{ products { nodes { id } } }', /edges and node/],
    ['{ products { edges { node { variants { edges { node { id } } } } } } }', /select the id/],
    ['{ nodes(ids: []) { ... on Product { media { edges { node { id } } } } } }', /inside a list/],
    ['{ products { edges { node { colour } } } }', /colour/],
  ])('refuses %s', async (query, message) => {
    const { ask } = await start();
    expect((await run(ask, query)).userErrors).toEqual([
      { code: 'INVALID', message: expect.stringMatching(message) },
    ]);
  });

  test('is refused while five others run', async () => {
    const { ask } = await start({ bulk: { durationMs: 1000 } });
    for (let job = 0; job < 5; job += 1) expect((await run(ask, QUERY)).userErrors).toEqual([]);
    expect((await run(ask, QUERY)).userErrors).toMatchObject([{ code: 'OPERATION_IN_PROGRESS' }]);
  });
});
