// Runs the built command again and again in one process. A process of its own would spend most of
// a second loading code that this one already has.
import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';

const [node, , cli] = process.argv;
const { exit } = process;
let runs = 0;

/** Puts a stream that collects text in place of `process.stdout` or `process.stderr`. */
function capture(name) {
  const chunks = [];
  const write = (chunk, _, done) => done(null, chunks.push(chunk));
  Object.defineProperty(process, name, { value: new Writable({ write }), configurable: true });
  return () => Buffer.concat(chunks).toString();
}

process.on('disconnect', exit).on('message', async ({ cwd, args }) => {
  const [stdout, stderr] = [capture('stdout'), capture('stderr')];
  globalThis.console = new Console(process.stdout, process.stderr);
  process.chdir(cwd);
  process.argv = [node, cli, ...args];
  process.exit = (code) => {
    for (const event of ['uncaughtException', 'SIGINT', 'SIGTERM']) {
      process.removeAllListeners(event);
    }
    process.send({ code, signal: null, stdout: stdout(), stderr: stderr() });
  };
  // The query makes Node run the entry again, but not what it imports.
  await import(`${pathToFileURL(cli)}?run=${++runs}`);
});
