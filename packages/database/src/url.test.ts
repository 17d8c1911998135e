import { homedir } from 'node:os';
import { describe, expect, it } from 'vitest';
import { sessionOf } from './dialects/postgres-session.ts';
import { openDatabase, resolveDatabaseUrl } from './index.ts';
import { describePostgresUrl } from './url.ts';

it.each([
  ['file:~/x.db', `file:${homedir()}/x.db`],
  ['~/x.db', `file:${homedir()}/x.db`],
  ['file:~x.db', 'file:/site/~x.db'],
  ['data/me@home.db', 'file:/site/data/me@home.db'],
  ['file://x.db', 'file:/site/x.db'],
  ['file:///var/my%20x.db', 'file:/var/my x.db'],
])('resolves %s', (url, expected) => {
  expect(resolveDatabaseUrl(url, '/site')).toBe(expected);
});

describe('a password', () => {
  it.each([
    'postgres://user:12/s3cret@127.0.0.1:1/shop',
    'postgres://user:12#s3cret@127.0.0.1:1/shop',
    'postgres://user:12?s3cret@127.0.0.1:1/shop',
    'postgres://user:x@s3cret/y@127.0.0.1:1/shop',
    'postgres://user%3As3cret@127.0.0.1:1/shop',
    'postgres://user%3As3cret%40127.0.0.1/shop',
    'postgres:///user:s3cret@127.0.0.1/shop',
    'postgres://127.0.0.1:1/shop&password=s3cret',
    'postgres://127.0.0.1:1/shop;Pwd=s3cret',
    'postgres://127.0.0.1:1/shop?user=me;password=s3cret',
    'file://user:s3cret@127.0.0.1/shop',
    'file:postgres://user:s3cret@127.0.0.1/shop',
    'file:x.db?password=s3cret',
    'mysql://user:s3cret@127.0.0.1/shop',
    'host=127.0.0.1 password=s3cret',
  ])('that is out of place in %s is refused unseen', async (url) => {
    const read = async () =>
      url.startsWith('postgres') ? describePostgresUrl(url) : resolveDatabaseUrl(url, '.');
    const error = await read().catch((thrown) => thrown);
    expect(error.code).toBe('DATABASE_URL');
    expect(error.stack).not.toContain('s3cret');
  });

  it.each([
    'postgres://user:s3cret@127.0.0.1:1/shop',
    'postgres://user:a@s3cret@127.0.0.1:1/shop',
    'postgres://user:100%s3cret@127.0.0.1:1/shop',
    'postgresql://127.0.0.1:1/shop?user=me@home&password=a@s3cret&sslpassword=s3cret',
  ])('is left out of the error for %s', async (url) => {
    const error = await openDatabase(url).catch((thrown) => thrown);
    expect(error.message).toContain('postgres://127.0.0.1:1/shop is not available');
    expect(error.stack).not.toContain('s3cret');
  });
});

it("moves a URL's settings out of the start-up message, and leaves the rest as written", () => {
  const options = encodeURIComponent('-c search_path=a,\\ b endpoint=x --work-mem=8MB');
  const { config, settings } = sessionOf(
    `postgres://me@/shop?host=/run/pg&options=${options}&statement_timeout=9&sslmode=require`,
  );
  expect(settings).toEqual({ search_path: 'a, b', work_mem: '8MB', statement_timeout: '9' });
  expect(config.connectionString).toBe(
    'postgres://me@/shop?host=/run/pg&options=endpoint%3Dx&sslmode=verify-full',
  );
});
