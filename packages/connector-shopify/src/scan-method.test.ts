import { expect, test } from 'vitest';
import { chooseMethod } from './scan-method.ts';

const NOW = Date.UTC(2030, 0, 1);
const DAY_MS = 24 * 60 * 60 * 1000;
const ADVANCED = { bucket: 4000, restorePerSecond: 200 };
const PLUS = { bucket: 20_000, restorePerSecond: 1000 };

const took = (msPerProduct, daysAgo = 1) => ({ msPerProduct, at: NOW - daysAgo * DAY_MS });

test.each([
  ['pages', 'an uncounted store', {}],
  ['pages', '2,000 products', { count: 2000, bookmark: { pages: took(500) } }],
  ['bulk', 'one more, on the standard plan', { count: 2001 }],
  ['pages', '4,000 on Advanced', { count: 4000, traits: ADVANCED }],
  ['bulk', '10,000 on Advanced', { count: 10_000, traits: ADVANCED }],
  ['pages', '20,000 on Plus', { count: 20_000, traits: PLUS }],
  ['bulk', '100,000 on Plus', { count: 100_000, traits: PLUS }],
  ['bulk', 'small pages on Plus', { count: 5000, traits: PLUS, pageSize: 25 }],
  ['bulk', 'slow pages on Plus', { count: 5000, traits: PLUS, bookmark: { pages: took(20) } }],
  ['pages', 'a slow job', { count: 10_000, bookmark: { bulk: took(30) } }],
  ['bulk', 'slower pages', { count: 10_000, bookmark: { bulk: took(30), pages: took(40) } }],
  ['bulk', 'a slow job long ago', { count: 10_000, bookmark: { bulk: took(30, 20) } }],
  ['bulk', 'bulk: always', { count: 1, bulk: 'always' }],
  ['pages', 'bulk: never', { count: 100_000, bulk: 'never' }],
  ['pages', 'a recording of pages', { count: 100_000, recorded: ['shop', 'products'] }],
  ['bulk', 'a recording of a job', { count: 2001, traits: PLUS, recorded: ['bulkStart'] }],
  ['pages', 'a HAR file from Plus', { count: 2001, traits: PLUS, recorded: [] }],
])('%s for %s', (method, _, { count, traits, bulk = 'auto', recorded, ...more }) => {
  const context = {
    settings: { bulk },
    store: { count, traits },
    client: { replayedFunctions: recorded && new Set(recorded) },
    clock: { now: () => NOW },
    ...more,
  };
  expect(chooseMethod(context)).toBe(method);
});
