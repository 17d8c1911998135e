// Loaded into the built command. Sends it SIGKILL just after the Nth SQL statement that matches.
import Driver from 'libsql';
import pg from 'pg';

const pattern = new RegExp(process.env.KILL_PATTERN);
let left = Number(process.env.KILL_COUNT);

function watch(object, method, textOf) {
  const original = object[method];
  object[method] = function (...args) {
    const result = original.apply(this, args);
    if (pattern.test(textOf(args[0])) && --left === 0) process.kill(process.pid, 'SIGKILL');
    return result;
  };
}

const { prepare } = Driver.prototype;
Driver.prototype.prepare = function (text) {
  const statement = prepare.call(this, text);
  for (const method of ['run', 'all']) watch(statement, method, () => text);
  return statement;
};
watch(pg.Client.prototype, 'query', (statement) => statement.text ?? statement);
