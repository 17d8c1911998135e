// Loaded into the built command. Sends it SIGKILL just after the Nth SQL statement that matches.
import { Sqlite3Transaction } from '@libsql/client/sqlite3';
import pg from 'pg';

const pattern = new RegExp(process.env.KILL_PATTERN);
let left = Number(process.env.KILL_COUNT);

function watch(prototype, method, textOf) {
  const original = prototype[method];
  prototype[method] = function (...args) {
    const result = original.apply(this, args);
    if (pattern.test(textOf(args[0])) && --left === 0) process.kill(process.pid, 'SIGKILL');
    return result;
  };
}

watch(Sqlite3Transaction.prototype, 'execute', (statement) => statement.sql);
watch(Sqlite3Transaction.prototype, 'commit', () => 'commit');
watch(pg.Client.prototype, 'query', (statement) => statement.text ?? statement);
