import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DatabaseError } from './errors.ts';

/** A server's address or a password, in what is otherwise taken for a path and printed. */
const CREDENTIALS = /:[^/\\][^\\]*@|(password|pwd)\s*=/i;
/** Their values may hold an @. Anywhere else after the host, it ends a password that was cut short. */
const FREE_TEXT_PARAMETER = /^(user|password|host|options|application_name|ssl\w+)=/;

/** Whether several machines can use the database at this URL. */
export function isPostgresUrl(url: string): boolean {
  return /^postgres(ql)?:\/\//i.test(url);
}

/** Turns a SQLite URL or a bare path into `file:` and an absolute path. Other URLs stay as they are. */
export function resolveDatabaseUrl(url: string, folder: string): string {
  if (isPostgresUrl(url)) return url;
  const isBarePath = /^([a-z]:)?[^:=]+$/i.test(url);
  return `file:${sqlitePath(isBarePath ? `file:${url}` : url, folder)}`;
}

export function sqlitePath(url: string, folder = '.'): string {
  const [, path] = /^file:(?:\/\/)?(.+)$/is.exec(url) ?? [];
  if (path === undefined || CREDENTIALS.test(path)) {
    throw new DatabaseError(
      'DATABASE_URL',
      'The database must be given as file:PATH for SQLite, or as postgres://… for PostgreSQL.',
    );
  }
  if (/^file:\/\/\//i.test(url)) return fileURLToPath(url);
  return /^~[/\\]/.test(path) ? resolve(homedir(), path.slice(2)) : resolve(folder, path);
}

/** The server and database that a PostgreSQL URL names, without its user, password or options. */
export function describePostgresUrl(url: string): string {
  // A socket's URL has a user but no host, which the URL parser refuses.
  const parsed = URL.parse(url) ?? URL.parse(url.replace('@/', '@localhost/'));
  if (parsed && !hasStrayPassword(parsed)) return `postgres://${parsed.host}${parsed.pathname}`;
  throw new DatabaseError(
    'DATABASE_URL',
    'The PostgreSQL URL is not valid. Write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE, ' +
      'and percent-encode any of @ : / ? # in the password.',
  );
}

/** Whether part of a password would be taken for a host or a name, which errors quote. */
function hasStrayPassword({ username, host, pathname, search, hash }: URL): boolean {
  const parameters = search.slice(1).split('&');
  const others = parameters.filter((pair) => !FREE_TEXT_PARAMETER.test(pair));
  return (
    [pathname, hash, ...others].some((part) => part.includes('@')) ||
    [username, host, pathname, ...parameters].some((part) =>
      /.(password|pwd)=/i.test(part.replace(/^ssl/, '')),
    ) ||
    /%3a/i.test(username + host)
  );
}
