import { type ChildProcess, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const HOST = fileURLToPath(new URL('command-host.js', import.meta.url));

/** Not the test run's own environment, whose proxies or tokens could change the result. */
const { PATH, SystemRoot, TMPDIR } = process.env;
const ENV = { PATH, SystemRoot, TMPDIR };

export interface Result {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly stdout: string;
  readonly stderr: string;
  /** Standard output, parsed. Throws unless it is exactly one JSON document. */
  readonly json: ReturnType<typeof JSON.parse>;
}

export interface Running {
  readonly child: ChildProcess;
  readonly result: Promise<Result>;
  /** Resolves once standard output or standard error matches. */
  printed(pattern: RegExp): Promise<RegExpMatchArray>;
}

interface Options {
  readonly env?: Record<string, string>;
  readonly input?: string | Uint8Array;
  /** No file may grow beyond this many blocks of 512 bytes, as on a disk that is full. */
  readonly fileBlocks?: number;
}

/** A file's content. An object is written as JSON, which is YAML too. */
type Content = string | Uint8Array | object;

/** A user's folder, in which the built command runs. It is removed when the test ends. */
export function project(files: Record<string, Content> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'shelfsync-')));
  const unfinished = new Set<Pick<Running, 'child' | 'result'>>();
  onTestFinished(async () => {
    for (const { child } of unfinished) child.kill('SIGKILL');
    await Promise.all([...unfinished].map(({ result }) => result));
    rmSync(folder, { recursive: true, force: true });
  });

  const path = (name: string) => join(folder, name);
  const write = (name: string, content: Content) => {
    const asIs = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), asIs ? content : JSON.stringify(content, null, 2));
  };
  const track = (running) => {
    unfinished.add(running);
    running.result.finally(() => unfinished.delete(running));
    return running;
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  return {
    folder,
    path,
    write,
    read: (name: string) => readFileSync(path(name), 'utf8'),
    /** In a process of its own, which can be signalled and given input. */
    start: (args: string[], options: Options = {}): Running =>
      track(startCommand(folder, args, options)),
    /** In a process that is used again, so a plugin is loaded only once for each path. */
    run: (...args: string[]): Promise<Result> => track(runInHost(folder, args)).result,
  };
}

const idleHosts: ChildProcess[] = [];

function runInHost(cwd: string, args: string[]) {
  const child = idleHosts.pop() ?? fork(HOST, [CLI], { env: ENV, execArgv: [] });
  const result = new Promise<Result>((resolve) => {
    const died = (code, signal) => resolve(resultOf({ code, signal, stdout: '', stderr: '' }));
    child.once('exit', died).once('message', (ended) => {
      idleHosts.push(child.off('exit', died));
      resolve(resultOf(ended));
    });
  });
  child.send({ cwd, args });
  return { child, result };
}

function resultOf(ended): Result {
  return Object.defineProperty(ended, 'json', { get: () => JSON.parse(ended.stdout) });
}

function startCommand(cwd: string, args: string[], { env, input, fileBlocks }: Options): Running {
  const limit = fileBlocks ? ['sh', '-c', `ulimit -f ${fileBlocks} && exec "$@"`, 'sh'] : [];
  const [command, ...rest] = [...limit, process.execPath, CLI, ...args];
  const child = spawn(command, rest, { cwd, env: { ...ENV, ...env } });
  child.stdin.on('error', () => {}).end(input);

  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (chunk) => {
      output[name] += chunk;
      child.emit('output');
    });
  }

  const result = once(child, 'close').then(([code, signal]) =>
    resultOf({ code, signal, ...output }),
  );

  const printed = (pattern: RegExp) =>
    new Promise<RegExpMatchArray>((resolve, reject) => {
      const look = () => {
        const match = output.stdout.match(pattern) ?? output.stderr.match(pattern);
        if (!match) return;
        child.off('output', look);
        resolve(match);
      };
      child.on('output', look);
      look();
      result.then(() => reject(new Error(`Ended without printing ${pattern}:\n${output.stderr}`)));
    });

  return { child, result, printed };
}
