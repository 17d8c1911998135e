import { type ChildProcess, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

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
  const started: Running[] = [];
  onTestFinished(async () => {
    for (const { child } of started) child.kill('SIGKILL');
    await Promise.all(started.map(({ result }) => result));
    rmSync(folder, { recursive: true, force: true });
  });

  const path = (name: string) => join(folder, name);
  const write = (name: string, content: Content) => {
    const asIs = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), asIs ? content : JSON.stringify(content, null, 2));
  };
  const start = (args: string[], options: Options = {}) => {
    const running = startCommand(folder, args, options);
    started.push(running);
    return running;
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  return {
    folder,
    path,
    write,
    read: (name: string) => readFileSync(path(name), 'utf8'),
    start,
    run: (...args: string[]) => start(args).result,
  };
}

function startCommand(cwd: string, args: string[], { env, input, fileBlocks }: Options): Running {
  // Not the test run's own environment, whose proxies or tokens could change the result.
  const { PATH, SystemRoot, TMPDIR } = process.env;
  const limit = fileBlocks ? ['sh', '-c', `ulimit -f ${fileBlocks} && exec "$@"`, 'sh'] : [];
  const [command, ...rest] = [...limit, process.execPath, CLI, ...args];
  const child = spawn(command, rest, {
    cwd,
    env: { PATH, SystemRoot, TMPDIR, ...env },
  });
  child.stdin.on('error', () => {}).end(input);

  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (chunk) => {
      output[name] += chunk;
      child.emit('output');
    });
  }

  const result = new Promise<Result>((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => {
      const json = { get: () => JSON.parse(output.stdout) };
      resolve(Object.defineProperty({ code, signal, ...output }, 'json', json) as Result);
    });
  });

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
