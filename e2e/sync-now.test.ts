import { loadConfig } from '@shelfsync/config';
import { DIALECTS } from '@shelfsync/database/test/databases';
import { Printer } from '@shelfsync/output';
import { createLog, startWorker } from '@shelfsync/worker';
import { describe, expect, it, onTestFinished } from 'vitest';
import { eventually, site, store } from './workers.ts';

describe.each(DIALECTS)('the scheduler on %s', (dialect) => {
  it('merges the requests made during a run into one more run', async () => {
    const [web, last, here] = [await store('web'), await store('last'), await site(dialect)];
    here.configure({ web: web.on(), last: last.on('0 0 29 2 *') }, { concurrency: 1 });
    const config = await loadConfig({ file: here.path('shelfsync.config.json') });
    const stop = new AbortController();
    const options = { port: 0, host: '127.0.0.1', log: createLog(new Printer()) };
    const { scheduler, stopped } = await startWorker({ ...options, config, signal: stop.signal });
    onTestFinished(() => {
      stop.abort();
      return stopped;
    });
    await eventually(async () => expect(await here.statuses('last')).toEqual(['succeeded']));

    const { reached, release } = web.hold();
    await scheduler.syncNow('web');
    await reached;
    for (const _ of [1, 2, 3]) await scheduler.syncNow('web');
    release();
    await eventually(async () => expect(await here.runs('web')).toHaveLength(2));
    await scheduler.syncNow('last');
    await eventually(async () => expect(await here.runs('last')).toHaveLength(2));
    expect(await here.statuses('web')).toEqual(['succeeded', 'succeeded']);

    expect(await scheduler.nextRun('web')).toBeUndefined();
    expect((await scheduler.nextRun('last')).toISOString()).toMatch(/-02-29T00:00/);
    await expect(scheduler.syncNow('nobody')).rejects.toThrow(/no connection named "nobody"/);
  });
});
