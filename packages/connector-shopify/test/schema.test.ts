import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { noPublicData, publicData } from '@shelfsync/test-support/public-data';
import { scratchFolder } from '@shelfsync/test-support/scratch-folder';
import {
  buildClientSchema,
  findBreakingChanges,
  findDangerousChanges,
  type GraphQLSchema,
  getVariableValues,
  NoDeprecatedCustomRule,
  parse,
  specifiedRules,
  validate,
} from 'graphql';
import { beforeAll, describe, expect, test } from 'vitest';
import { requestedCost } from '../simulator/cost.ts';
import { adminSchema } from '../simulator/schema.ts';
import { selectionOf } from '../simulator/selection.ts';
import { answer, HOUR_MS, openShop, PNG, sends, times } from './shop.ts';

describe.skipIf(noPublicData)("against Shopify's real schema", () => {
  let real: GraphQLSchema;
  beforeAll(() => {
    const text = gunzipSync(readFileSync(publicData('shopify/admin_2026-07.json.gz'))).toString();
    real = buildClientSchema(JSON.parse(text).data);
  });

  test("the simulator's schema is a subset of it, with the same defaults", () => {
    // The directives are graphql-js's own.
    const missing = findBreakingChanges(adminSchema(), real);
    expect(missing.filter(({ type }) => !type.startsWith('DIRECTIVE'))).toEqual([]);
    const changes = findDangerousChanges(adminSchema(), real);
    expect(changes.filter(({ type }) => type === 'ARG_DEFAULT_VALUE_CHANGE')).toEqual([]);
  });

  test('every query that the connector sends is valid, and uses nothing deprecated', async () => {
    const fields = times(51, (index) => ({ name: `f${index}`, value: '' }));
    const products = [{ id: '1', variants: times(101), images: times(51), fields }];
    const mappings = [
      'collections/nodes/title',
      'variants/nodes/metafields/nodes[namespace=custom][key=a]/value',
      'variants/nodes/inventoryItem/harmonizedSystemCode',
    ].map((source, index) => ({
      sequence: index + 1,
      type: 'Element',
      table: 'item_extension',
      field: 'attributes',
      key: `${index}`,
      source,
    }));
    const streams = { stock: {}, orders: {} };
    const connection = { streams, mappings: { default: { extends: 'shopify', mappings } } };
    const locations = times(21, (index) => ({ id: `${index + 1}`, name: 'Shop' }));
    const shop = await openShop({ products, locations, settings: { bulk: 'always' }, connection });
    const { orders, inventory } = shop.store;
    const { lines } = orders.add({
      lines: [...times(31), ...times(3, () => ({ type: 'shipping' }))],
    });
    orders.fulfill('1001');
    orders.refund('1001', { lines: lines.map(({ id }) => ({ lineId: id, quantity: 1 })) });
    for (const { id } of locations) inventory.set('101', id, { available: 1 });
    await shop.connection.streams.at(-1).missingScopes(shop.context());
    const stalled = await openShop({ products: times(1), bulk: { durationMs: 2 * HOUR_MS } });
    const many = {
      shop: { id: 'gid://shopify/Shop/1', currencyCode: 'USD' },
      productsCount: { count: 5000 },
    };
    stalled.store.fail(answer({ data: many }), { when: sends('Shop') });
    await stalled.sync();
    const image = join(scratchFolder(), 'a.png');
    writeFileSync(image, PNG);
    await shop.sync();
    shop.catalogue.addVariant('1');
    shop.catalogue.add({ variants: times(251) });
    orders.remove('1001');
    shop.store.fail(answer({ errors: [{ extensions: { code: 'ACCESS_DENIED' } }] }), {
      when: sends('OtherChanges'),
    });
    await shop.sync({ mode: 'incremental' });
    await shop.upload('1', image);
    const { resolveIds, subscriptions } = shop.connection.connector.webhooks;
    await resolveIds(shop.context(), 'stock', ['item:4101']);
    shop.store.options.scopes = [
      'read_products',
      'read_inventory',
      'read_orders',
      'read_fulfillments',
    ];
    for (const topic of new Set(Object.values(subscriptions.topics).flat())) {
      await subscriptions.create(
        shop.context(),
        topic,
        'https://example.com/webhooks/web',
        'secret',
      );
    }
    await subscriptions.remove(shop.context(), (await subscriptions.list(shop.context()))[0].id);

    const names = new Set();
    for (const { body } of [...shop.store.calls, ...stalled.store.calls].filter(({ url }) =>
      url.endsWith('graphql.json'),
    )) {
      const { query, variables } = JSON.parse(body.toString());
      const sources = query.includes('bulkOperationRunQuery') ? [query, variables.query] : [query];
      for (const document of sources.map((source) => parse(source))) {
        const [{ name, variableDefinitions }] = document.definitions;
        expect(validate(real, document, [...specifiedRules, NoDeprecatedCustomRule])).toEqual([]);
        expect(getVariableValues(real, variableDefinitions, variables).errors).toBeUndefined();
        names.add(name?.value ?? 'the bulk query');
      }
    }

    // So that a new operation cannot go unchecked.
    const folder = new URL('../src/', import.meta.url);
    const written = readdirSync(folder, { recursive: true })
      .filter((path) => path.endsWith('.ts'))
      .flatMap(
        (path) =>
          readFileSync(new URL(path, folder), 'utf8').match(/(?<=`(query|mutation) )\w+/g) ?? [],
      );
    expect(names).toEqual(new Set([...written, 'the bulk query']));
  });

  test('the simulator prices nine in ten recorded queries exactly as real stores did', () => {
    const recorded = JSON.parse(
      readFileSync(publicData('shopify/graphql-query-costs.json'), 'utf8'),
    );
    const exact = recorded.filter(({ query, variables, requestedQueryCost }) => {
      return requestedCost(selectionOf(real, parse(query), variables ?? {})) === requestedQueryCost;
    });
    expect(recorded).toHaveLength(71);
    expect(exact.length).toBeGreaterThanOrEqual(64);
  });
});
