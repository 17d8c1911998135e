import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { TLSSocket } from 'node:tls';
import { pgBouncer } from '@shelfsync/test-support/pgbouncer';
import { PGBOUNCER } from '@shelfsync/test-support/programs';
import { scratchFolder } from '@shelfsync/test-support/scratch-folder';
import { tcpProxy } from '@shelfsync/test-support/tcp-proxy';
import { sql } from 'drizzle-orm/sql';
import { describe, expect, it, onTestFinished } from 'vitest';
import { POSTGRES_URL, testDatabase } from '../../test/databases.ts';
import { checkDatabase, formatTable, openDatabase, probeWrite } from '../index.ts';

async function opened(url, options = {}) {
  const database = await openDatabase(url, options);
  onTestFinished(() => database.close());
  return database;
}

const withSetting = (url, setting) => `${url}${encodeURIComponent(` -c ${setting}`)}`;

describe.runIf(POSTGRES_URL)('PostgreSQL', () => {
  it('ends a statement that takes too long, and then goes on', async () => {
    const { url, open } = await testDatabase('postgres');
    await open();
    const database = await opened(url, { statementTimeoutMs: 1000 });
    await expect(database.execute(sql`select pg_sleep(60)`)).rejects.toMatchObject({
      code: 'DATABASE_TIMEOUT',
      message: expect.stringContaining('statement timeout'),
    });
    expect(await database.count(formatTable)).toBe(1);
  });

  it('shares the connections that it has when the role may open no more', async () => {
    const { sql: run } = await testDatabase('postgres');
    const role = `limited_${randomBytes(6).toString('hex')}`;
    await run(`create role ${role} login password 'limited' connection limit 1`);
    const url = Object.assign(new URL(POSTGRES_URL), { username: role, password: 'limited' });
    const database = await openDatabase(url.href, { readOnly: true });
    try {
      const reads = [1, 2, 3].map(() => database.execute(sql`select current_user as name`));
      expect((await Promise.all(reads)).flat()).toEqual(Array(3).fill({ name: role }));
    } finally {
      await database.close();
      await run(`drop role ${role}`);
    }
  });

  it("keeps the user's own statement timeout", async () => {
    const { url } = await testDatabase('postgres');
    const timeouts = [];
    for (const it of [url, `${url}&statement_timeout=120000`]) {
      timeouts.push(...(await (await opened(it)).execute(sql`show statement_timeout`)));
    }
    expect(timeouts).toEqual([{ statement_timeout: '45s' }, { statement_timeout: '2min' }]);
  });

  it('gives up on a server that has gone silent, in a read, a write and a lock', async () => {
    const { url, open } = await testDatabase('postgres');
    await open();
    const proxy = await tcpProxy(url);
    const database = await opened(proxy.url, { statementTimeoutMs: 1000, idleTimeoutMs: 1500 });
    await Promise.all([database.count(formatTable), probeWrite(database)]);
    const lock = await database.lock('web');
    proxy.freeze();
    const silent = { code: 'DATABASE_UNAVAILABLE', message: expect.stringMatching(/no answer/) };
    await Promise.all([
      expect(database.count(formatTable)).rejects.toMatchObject(silent),
      expect(probeWrite(database)).rejects.toMatchObject(silent),
      once(lock.lost, 'abort'),
    ]);
    await lock.release();
  });

  it('keeps a lock while the event loop is blocked for longer than the idle timeout', async () => {
    const database = await (await testDatabase('postgres')).open({ idleTimeoutMs: 1500 });
    const lock = await database.lock('web');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);
    expect([await database.isLocked('web'), lock.lost.aborted]).toEqual([true, false]);
    await lock.release();
    expect([await database.isLocked('web'), lock.lost.aborted]).toEqual([false, false]);
  });

  it('names a database that is read-only, before its first sync and after', async () => {
    const { url, open } = await testDatabase('postgres');
    const readOnly = withSetting(url, 'default_transaction_read_only=on');
    const check = async () => checkDatabase(await opened(readOnly, { readOnly: true }));
    await expect(check()).rejects.toThrow('is read-only');
    await open();
    await expect(check()).rejects.toThrow('is read-only');
  });

  it('names a user who may not create tables', async () => {
    const { url } = await testDatabase('postgres');
    const database = await opened(withSetting(url, 'role=pg_read_all_data'), { readOnly: true });
    await expect(checkDatabase(database)).rejects.toThrow(/permission denied.*Grant/);
  });

  it('names a database that is not UTF-8', async () => {
    const { sql: run } = await testDatabase('postgres');
    const name = `test_${randomBytes(6).toString('hex')}`;
    await run(`create database ${name} template template0 encoding 'LATIN1' locale 'C'`);
    onTestFinished(() => run(`drop database ${name} with (force)`));
    const database = await opened(new URL(`/${name}`, POSTGRES_URL).href, { readOnly: true });
    await expect(checkDatabase(database)).rejects.toThrow(/encoding LATIN1.*UTF-8/);
  });
});

it('says what to do about a self-signed certificate', async () => {
  const file = join(scratchFolder(), 'server.pem');
  const request = 'req -x509 -newkey ed25519 -nodes -subj /CN=localhost'.split(' ');
  const pem = execFileSync('openssl', [...request, '-keyout', '-', '-out', file], {
    stdio: 'pipe',
  });
  const server = createServer((socket) =>
    socket.once('data', () => {
      socket.write('S');
      const options = { isServer: true, key: pem, cert: readFileSync(file) };
      new TLSSocket(socket, options).on('error', () => {});
    }),
  ).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  await expect(
    openDatabase(`postgres://me@127.0.0.1:${server.address().port}/shop?sslmode=require`),
  ).rejects.toThrow(/self.signed certificate.*sslrootcert=FILE.*sslmode=no-verify/);
});

describe.runIf(POSTGRES_URL && PGBOUNCER)('PgBouncer', () => {
  it("in session mode keeps the URL's schema, and frees a lock at once", async () => {
    const { url, sql: run } = await testDatabase('postgres');
    const database = await opened(await pgBouncer(url, { pool_mode: 'session' }));
    expect(await run('select version from shelfsync_format')).toHaveLength(1);
    const lock = await database.lock('web');
    expect([await database.lock('web'), await database.isLocked('web')]).toEqual([undefined, true]);
    await lock.release();
    expect(await database.isLocked('web')).toBe(false);
  });

  it.each([
    { pool_mode: 'transaction' },
    { pool_mode: 'transaction', server_round_robin: '1' },
    { pool_mode: 'statement' },
  ])('is refused with %o, and nothing is written', async (settings) => {
    const { url, sql: run } = await testDatabase('postgres');
    const pooled = await pgBouncer(url, settings);
    const attempts = await Promise.allSettled([1, 2, 3].map(() => openDatabase(pooled)));
    for (const { reason } of attempts) expect(reason.message).toMatch(/pooler in transaction mode/);
    await expect(run('select * from shelfsync_format')).rejects.toThrow();
  });
});
