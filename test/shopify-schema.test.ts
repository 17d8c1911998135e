import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import {
  buildClientSchema,
  findBreakingChanges,
  findDangerousChanges,
  type GraphQLSchema,
  parse,
} from 'graphql';
import { beforeAll, describe, expect, test } from 'vitest';
import { requestedCost } from '../packages/testkit/src/simulators/shopify/cost.ts';
import { adminSchema } from '../packages/testkit/src/simulators/shopify/schema.ts';
import { selectionOf } from '../packages/testkit/src/simulators/shopify/selection.ts';
import { noPublicData, publicData } from './public-data.ts';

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
