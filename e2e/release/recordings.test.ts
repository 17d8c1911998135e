import { readdirSync } from 'node:fs';
import { testDatabase } from '@shelfsync/database/test/databases';
import { noSlowSuite } from '@shelfsync/test-support/slow-suite';
import { describe, expect, test } from 'vitest';
import { checkConformance, replay } from '../../entries/testkit.ts';
import { project } from '../command.ts';
import { recorded } from './recorded.ts';

/**
 * Values that the release got wrong, and what they are now. Only a corrected result belongs here.
 */
const CORRECTIONS = [
  { connector: 'bigcommerce', table: 'item', field: 'unit_cost', was: 0, now: null },
];

function corrected(rows, { name }) {
  const expected = structuredClone(rows);
  for (const { table, field, was, now } of CORRECTIONS.filter((it) => it.connector === name)) {
    for (const row of expected[table]) if (row[field] === was) row[field] = now;
  }
  return expected;
}

describe.each(readdirSync(new URL('recordings', import.meta.url)))('%s', (name) => {
  const { connection, runs, options } = recorded(name);
  const folders = runs.map(({ folder }) => folder);

  test.each(runs)('the $mode run replays, and gives the rows of the release', async (run) => {
    const recording = folders.slice(0, runs.indexOf(run) + 1);
    const { rows } = await replay({ ...options, recording });
    expect(rows).toMatchObject(corrected(run.rows, options.connector));
  });

  test('sync --replay uses every call', async () => {
    const { url, rows } = await testDatabase();
    const config = { database: url, connections: { web: connection } };
    const { run } = project({ 'shelfsync.config.json': config });
    for (const { folder, mode } of runs) {
      const { code, json, stdout } = await run('sync', '--replay', folder, '--json');
      expect(code, stdout).toBe(0);
      expect(json.runs).toMatchObject([{ status: 'succeeded', mode, warnings: [] }]);
    }
    for (const [table, expected] of Object.entries(
      corrected(runs.at(-1).rows, options.connector),
    )) {
      expect(await rows(table)).toMatchObject(expected);
    }
  });

  test.skipIf(noSlowSuite)('it passes the conformance checks', async () => {
    const skip = {
      ...(name === 'rest' && { secrets: 'The simulated API is public' }),
      ...(name === 'shopify-bulk' && { resume: 'The download fills one page' }),
    };
    const { passed } = await checkConformance({ ...options, recording: folders, skip });
    expect(passed).toHaveLength(6 - Object.keys(skip).length);
  });
});
