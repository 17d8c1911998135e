import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Scratch } from './database.ts';
import { CLI } from './shelfsync.ts';

/** Runs the built `shelfsync worker` on one connection, named `bench`, and gives its webhook URL. */
export async function withWorker<T>(
  { url, folder }: Scratch,
  connection: object,
  use: (webhookUrl: string) => Promise<T>,
): Promise<T> {
  const config = join(folder, 'shelfsync.config.json');
  writeFileSync(config, JSON.stringify({ database: url, connections: { bench: connection } }));
  const args = [CLI, 'worker', '--port', '0', '--webhook-port', '0', '--config', config];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'ignore', 'pipe'] });
  const closed = once(child, 'close');
  const errors: string[] = [];
  const listening = new Promise<string>((resolve) => {
    createInterface(child.stderr).on('line', (text) => {
      const { level = 'error', webhookUrl } = text.startsWith('{') ? JSON.parse(text) : {};
      if (level === 'error') errors.push(text);
      if (webhookUrl) resolve(webhookUrl);
    });
  });
  try {
    const origin = await Promise.race([listening, closed]);
    assert(typeof origin === 'string', `The worker did not start:\n${errors.join('\n')}`);
    const result = await use(`${origin}/webhooks/bench`);
    assert.deepEqual(errors, []);
    return result;
  } finally {
    child.kill();
    await closed;
  }
}
