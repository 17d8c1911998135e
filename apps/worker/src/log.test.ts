import { Writable } from 'node:stream';
import { Printer } from '@shelfsync/output';
import { describe, expect, it } from 'vitest';
import { createLog, recurringWarning } from './log.ts';

const HOSTILE = 'no\n\x1b[2J\u009b\u202e';

function logTo(isTTY, options = {}) {
  const lines = [];
  const write = (chunk, _, done) => done(void lines.push(String(chunk)));
  const printer = new Printer(Object.assign(new Writable({ write }), { isTTY }), { NO_COLOR: '1' });
  return { log: createLog(printer, options), lines };
}

describe('the log', () => {
  it.each([
    [false, {}],
    [true, { json: true }],
  ])('is JSON lines that are safe to show (terminal: %s, %o)', (isTTY, options) => {
    const { log, lines } = logTo(isTTY, options);
    log.child({ connection: 'web', runId: 7 }).error({ error: HOSTILE }, 'failed');
    expect(lines).toEqual([expect.stringMatching(/^[ -~]+\n$/)]);
    expect(JSON.parse(lines[0])).toMatchObject({ level: 'error', runId: 7, error: HOSTILE });
  });

  it('is for people on a terminal', () => {
    const { log, lines } = logTo(true);
    log.child({ connection: 'web', runId: 7 }).error({ error: HOSTILE, calls: 3 }, 'failed');
    log.debug('hidden');
    expect(lines.map((line) => line.replace(/^\d\d:\d\d:\d\dZ /, ''))).toEqual([
      'error web run 7 failed: no\\n\\u001b[2J\\u009b\\u202e\n',
    ]);
  });

  it('does not repeat a recurring warning for each connection', () => {
    const { log, lines } = logTo(false);
    const warn = recurringWarning(log, 'waiting');
    for (const _ of [1, 2, 3]) warn(new Error('refused'));
    expect(lines.map((line) => JSON.parse(line).error)).toEqual(['refused']);
  });
});
