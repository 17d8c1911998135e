import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
/** Makes a worker answer a message with its memory, less garbage, which would hide a slow leak. */
const PROBE = [
  '--expose-gc',
  '--import=data:text/javascript,process.on("message", () => { gc(); process.send(process.memoryUsage()); })',
];

export interface Worker {
  readonly child: ChildProcess;
  readonly url: string;
  /** The connections that it is syncing, by its log. */
  readonly syncing: Set<string>;
}

export interface Memory {
  readonly residentMb: number;
  readonly heapMb: number;
}

interface LogLine {
  readonly msg: string;
  readonly level: string;
  readonly time: string;
  readonly url?: string;
  readonly connection?: string;
  readonly status?: string;
}

/** Real worker processes on one config, and what their logs say of takeovers and errors. */
export class Fleet {
  readonly takeoversMs: number[] = [];
  readonly faults: string[] = [];
  readonly #config: string;
  readonly #children = new Set<ChildProcess>();
  /** When each connection lost its worker, until it runs again. */
  readonly #orphanedAt = new Map<string, number>();

  constructor(config: string) {
    this.#config = config;
  }

  start(): Promise<Worker> {
    const args = [...PROBE, CLI, 'worker', '--port', '0', '--config', this.#config];
    const child = spawn(process.execPath, args, { stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
    const syncing = new Set<string>();
    this.#children.add(child);
    return new Promise((resolve, reject) => {
      createInterface(child.stderr as Readable).on('line', (text) => {
        const line = this.#read(text, syncing);
        if (line?.url) resolve({ child, url: line.url, syncing });
      });
      child.on('close', (code, signal) => {
        this.#children.delete(child);
        if (!child.killed || code) this.faults.push(`a worker ended with ${code ?? signal}`);
        reject(new Error(`A worker did not start:\n${this.faults.join('\n')}`));
      });
    });
  }

  async kill({ child, syncing }: Worker): Promise<void> {
    const killedAt = Date.now();
    child.kill('SIGKILL');
    await once(child, 'close');
    for (const connection of syncing) this.#orphanedAt.set(connection, killedAt);
  }

  async stop(): Promise<void> {
    const closing = [...this.#children].map((child) => once(child, 'close'));
    for (const child of this.#children) child.kill('SIGTERM');
    await Promise.all(closing);
  }

  #read(text: string, syncing: Set<string>): LogLine | undefined {
    const line: LogLine | undefined = text.startsWith('{') ? JSON.parse(text) : undefined;
    if (!line || line.level === 'error') this.faults.push(`a worker logged ${text}`);
    if (!line?.connection) return line;
    const { connection } = line;
    if (line.status) syncing.delete(connection);
    if (line.msg !== 'started') return line;

    syncing.add(connection);
    const orphanedAt = this.#orphanedAt.get(connection);
    if (orphanedAt) this.takeoversMs.push(Date.parse(line.time) - orphanedAt);
    this.#orphanedAt.delete(connection);
    return line;
  }
}

export async function memoryOf({ url, child }: Worker): Promise<Memory> {
  // Being scraped is part of a worker's life, and could leak too.
  await (await fetch(`${url}/metrics`)).text();
  child.send('measure');
  const [{ rss, heapUsed }] = await once(child, 'message');
  return { residentMb: rss / 2 ** 20, heapMb: heapUsed / 2 ** 20 };
}
