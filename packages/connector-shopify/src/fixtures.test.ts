import { checkConformance, replay } from '@shelfsync/testkit';
import { SCANNED_ROWS, testScenarios } from '@shelfsync/testkit/test/fixture-scenarios';
import { expect, test } from 'vitest';
import { shopify as connector } from './index.ts';

const settings = { shop: 'example', accessToken: 'any' };
const { fixture, play } = testScenarios({ connector, settings, reportsDeletions: true });

test('a scan gives every row', async () => {
  expect((await play(['full'])).rows).toMatchObject(SCANNED_ROWS);
});

test('a bulk scan gives the rows of a paged one, and passes the checks', async () => {
  const bulk = { connector, settings: { ...settings, bulk: 'always' }, recording: fixture('bulk') };

  expect((await replay(bulk)).rows).toEqual((await play(['full'])).rows);
  expect((await checkConformance(bulk)).passed).toHaveLength(6);
});
