import { product, toyStore } from '@shelfsync/commerce/test/toy-store';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { Printer } from '@shelfsync/output';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createLog } from './log.ts';
import { Metrics } from './metrics.ts';
import { Outages } from './outages.ts';
import { Runner } from './runner.ts';

async function setUp(dialect = 'sqlite') {
  const { open, sql } = await testDatabase(dialect);
  const database = await open();
  const web = toyStore(database, 'web', [product('1', 'A')]);
  const outages = new Outages({ database });
  const metrics = new Metrics(database, ['web'], outages);
  const runner = new Runner({
    database,
    metrics,
    outages,
    connections: new Map([['web', web.connection()]]),
    schedules: new Map([['web', { cron: '0 0 1 1 *', timezone: 'UTC' }]]),
    log: createLog(new Printer()),
    signal: new AbortController().signal,
  });
  return { database, sql, web, metrics, runner };
}

describe('Runner', () => {
  it("leaves a stream with a schedule of its own out of the connection's ticks", async () => {
    const { sql, runner } = await setUp();
    runner.schedules.set('web\tproducts', { cron: '* * * * *', timezone: 'UTC' });
    const [connection, stream] = runner.startupJobs();
    await runner.process(connection);
    expect(await sql('select stream from shelfsync_run')).toEqual([]);
    await runner.process(stream);
    expect(await sql('select stream from shelfsync_run')).toEqual([{ stream: 'products' }]);
  });

  it.each(DIALECTS)(
    'runs no tick that another ran while it was deciding, on %s',
    async (dialect) => {
      const { database, sql, web, runner } = await setUp(dialect);
      const job = { connection: 'web', cause: 'tick', at: Date.now() };
      const lock = database.lock.bind(database);
      vi.spyOn(database, 'lock').mockImplementationOnce(async (...given) => {
        await web.sync();
        return lock(...given);
      });

      expect([await runner.process(job), await runner.process(job)]).toEqual(['again', 'done']);
      expect(await sql('select status from shelfsync_run')).toEqual([{ status: 'succeeded' }]);
    },
  );

  it('doubles the cooldown between interrupted runs, and counts none as a failure', async () => {
    const { sql, web, metrics, runner } = await setUp();
    const now = vi.spyOn(performance, 'now');
    onTestFinished(() => now.mockRestore());
    const job = runner.requestJob('web');
    web.onPage = () => sql('update shelfsync_stream set run_id = 99');

    const ranAt = [];
    for (let second = 0; second < 8; second++) {
      now.mockReturnValue(second * 1000);
      expect(await runner.process(job)).toBe('again');
      if (web.reads.length > ranAt.length) ranAt.push(second);
    }
    expect(ranAt).toEqual([0, 1, 3, 7]);
    const text = await metrics.render();
    expect(text).toContain('shelfsync_runs_total{connection="web",status="interrupted"} 4');
    expect(text).toContain('shelfsync_consecutive_failures{connection="web"} 0');

    web.onPage = async () => {};
    now.mockReturnValue(15_000);
    expect(await runner.process(job)).toBe('done');
    expect(await sql('select no from item')).toEqual([{ no: 'A' }]);
  });
});
