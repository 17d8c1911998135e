import { checkConformance, replay } from 'shelfsync/testkit';
import { expect, test } from 'vitest';
import connector from './index.js';

// Your connector's settings. Any credentials will do, but a URL's path and the page size must be
// as recorded.
const settings = { url: 'https://shop.example.com/api', apiKey: 'any', pageSize: 2 };
const full = new URL('../recordings/full', import.meta.url);
const incremental = new URL('../recordings/incremental', import.meta.url);

const slow = { timeout: 120_000 };

// The first run writes each .snap file. Read it once, and later runs must give the same rows.
test('a scan gives the rows in full.snap', slow, async () => {
  const { rows, rejects } = await replay({ connector, settings, recording: full });

  expect(rejects).toEqual([]);
  expect(linesOf(rows)).not.toBe('');
  await expect(linesOf(rows)).toMatchFileSnapshot('../recordings/full.snap');
});

test('an incremental run then gives those in incremental.snap', slow, async () => {
  const { rows, run } = await replay({ connector, settings, recording: [full, incremental] });

  expect(run.counts.created + run.counts.updated).toBeGreaterThan(0);
  await expect(linesOf(rows)).toMatchFileSnapshot('../recordings/incremental.snap');
});

test('it passes the conformance checks', slow, async () => {
  const report = await checkConformance({ connector, settings, recording: [full, incremental] });

  expect(report.passed).toHaveLength(6);
});

/** One line for each row, without its empty fields. */
function linesOf(rows: Readonly<Record<string, object[]>>): string {
  const withoutNulls = (_: string, value: unknown) => value ?? undefined;
  return Object.entries(rows)
    .flatMap(([table, list]) =>
      list.map((row) => `${table} ${JSON.stringify(row, withoutNulls)}\n`),
    )
    .join('');
}
