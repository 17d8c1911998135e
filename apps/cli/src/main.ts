import { Console } from 'node:console';
import { describeFailure, EXIT, type ExitCode, exitCodeOf } from '@shelfsync/config/errors';
import { Printer, printableJson } from '@shelfsync/output';
import type { Outcome } from './action.ts';
import { runProgram } from './program.ts';

/** Runs one command line, and resolves to its exit code once all its output is written. */
export async function main(argv: readonly string[], version: string): Promise<ExitCode> {
  const { stdout, stderr, env } = process;
  const json = wantsJson(argv);
  const out = new Printer(json ? undefined : stdout, env);
  const err = new Printer(stderr, env);

  let writeError: Error | undefined;
  stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader that closes the pipe early, such as `head`, must not fail or stop a sync.
    if (error.code !== 'EPIPE') writeError = error;
  });
  stderr.on('error', () => {});
  // Keeps a plugin's console.log out of the JSON document.
  if (json) globalThis.console = new Console(stderr);

  const running = runProgram(argv, version, { json, out, err });
  const outcome = await Promise.race([running, uncaughtError()]).catch((error) =>
    report(error, err),
  );
  if (json) new Printer(stdout).content(`${printableJson(outcome.json)}\n`);

  await flushed(stdout);
  if (writeError) err.line(`error: the output could not be written: ${writeError.message}`);
  await flushed(stderr);
  return writeError ? EXIT.failed : (outcome.exitCode ?? EXIT.done);
}

/** Read before parsing, so that a command line that does not parse is answered in JSON too. */
function wantsJson(argv: readonly string[]): boolean {
  const end = argv.indexOf('--');
  return argv.slice(0, end === -1 ? undefined : end).includes('--json');
}

/** Rejects with what was thrown outside any promise that the command awaits. */
function uncaughtError(): Promise<never> {
  return new Promise((_, reject) => process.on('uncaughtException', reject));
}

function report(error: unknown, err: Printer): Outcome {
  const failure = describeFailure(error);
  err.transient();
  err.lines(`error: ${failure.message}`);
  if (process.env.SHELFSYNC_DEBUG) {
    for (const stack of stacksOf(error)) err.lines(stack);
  } else if (failure.code === 'UNEXPECTED') {
    err.line('Set SHELFSYNC_DEBUG=1 to see where this came from.');
  }
  return { json: { error: failure }, exitCode: exitCodeOf(failure) };
}

/** Stacks only: an error's other properties may hold a request, and with it a token. */
function stacksOf(error: unknown, depth = 5): string[] {
  if (!(error instanceof Error) || depth === 0) return [];
  return [error.stack ?? error.message, ...stacksOf(error.cause, depth - 1)];
}

function flushed(stream: NodeJS.WriteStream): Promise<void> {
  return new Promise((resolve) => stream.write('', () => setImmediate(resolve)));
}
