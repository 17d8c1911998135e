import { SCANNED_ROWS, testScenarios } from '@shelfsync/testkit/test/fixture-scenarios';
import { expect, test } from 'vitest';
import { bigcommerce as connector } from './index.ts';

const settings = { storeHash: 'abc123', accessToken: 'any' };
const { play } = testScenarios({ connector, settings });

test('a scan gives every row', async () => {
  expect((await play(['full'])).rows).toMatchObject(SCANNED_ROWS);
});
