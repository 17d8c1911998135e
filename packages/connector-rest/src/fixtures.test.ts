import { testScenarios } from '@shelfsync/testkit/test/fixture-scenarios';
import { expect, test } from 'vitest';
import { settings } from '../fixtures.ts';
import { rest as connector } from './index.ts';

const { play } = testScenarios({ connector, settings });

test('a scan gives every row', async () => {
  const { rows } = await play(['full']);

  expect(rows.item).toMatchObject([
    { no: 'APRON', description: 'Linen apron', unit_price: 34 },
    { no: 'DISH', description: 'Crème brûlée dish', unit_price: 8.95 },
    { no: 'MUG', description: 'Enamel mug', unit_price: 12.5 },
  ]);
  expect(rows.item_extension.map((row) => row.item_no)).toEqual(['MUG', 'APRON', 'DISH']);
});
