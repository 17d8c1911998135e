import { expect, test } from 'vitest';
import { SCANNED_ROWS, testScenarios } from '../../../test/fixture-scenarios.ts';
import { bigcommerce as connector } from './index.ts';

const settings = { storeHash: 'abc123', accessToken: 'any' };
const { play } = testScenarios({ connector, settings });

test('a scan gives every row', async () => {
  expect((await play(['full'])).rows).toMatchObject(SCANNED_ROWS);
});
