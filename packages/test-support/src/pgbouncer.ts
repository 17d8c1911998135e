import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { PGBOUNCER } from './programs.ts';
import { scratchFolder } from './scratch-folder.ts';

/** Starts a PgBouncer on loopback for the current test, and gives `target` as reached through it. */
export async function pgBouncer(target: string, settings: Record<string, string>): Promise<string> {
  const url = new URL(target);
  const port = await freePort();
  const password = url.password && `password='${decodeURIComponent(url.password)}'`;
  const folder = scratchFolder();
  const file = join(folder, 'pgbouncer.ini');
  const lines = [
    '[databases]',
    `* = host=${url.hostname} port=${url.port || 5432} user=${url.username} ${password}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = any',
    ...Object.entries(settings).map(([name, value]) => `${name} = ${value}`),
  ];
  writeFileSync(file, lines.join('\n'));
  chmodSync(folder, 0o755);

  // It refuses to run as root.
  const user = process.getuid?.() === 0 ? ['--user', 'nobody'] : [];
  const child = spawn(String(PGBOUNCER), [...user, file], { stdio: ['ignore', 'ignore', 'pipe'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  await new Promise<void>((resolve, reject) => {
    let log = '';
    child.on('error', reject).on('exit', () => reject(new Error(`PgBouncer ended:\n${log}`)));
    child.stderr.on('data', (chunk) => {
      log += chunk;
      if (log.includes('process up')) resolve();
    });
  });
  url.host = `127.0.0.1:${port}`;
  return url.href;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
