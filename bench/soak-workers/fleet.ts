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
  /** The connections that it is syncing, by its log, each with its run's id. */
  readonly syncing: Map<string, number>;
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
  readonly runId?: number;
  readonly status?: string;
}

/** Real worker processes on one config, and what their logs say of takeovers and errors. */
export class Fleet {
  /** By the id of the run whose worker was killed, the time until its connection ran again. */
  readonly takeoversMs = new Map<number, number>();
  readonly faults: string[] = [];
  readonly #config: string;
  readonly #children = new Set<ChildProcess>();
  /** When each connection lost its worker, until it runs again. */
  readonly #orphans = new Map<string, { runId: number; killedAt: number }>();

  constructor(config: string) {
    this.#config = config;
  }

  start(): Promise<Worker> {
    const args = [...PROBE, CLI, 'worker', '--port', '0', '--config', this.#config];
    const child = spawn(process.execPath, args, { stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
    const syncing = new Map<string, number>();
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
    for (const [connection, runId] of syncing) this.#orphans.set(connection, { runId, killedAt });
  }

  async stop(): Promise<void> {
    const closing = [...this.#children].map((child) => once(child, 'close'));
    for (const child of this.#children) child.kill('SIGTERM');
    await Promise.all(closing);
  }

  #read(text: string, syncing: Map<string, number>): LogLine | undefined {
    const line: LogLine | undefined = text.startsWith('{') ? JSON.parse(text) : undefined;
    if (!line || line.level === 'error') this.faults.push(`a worker logged ${text}`);
    if (!line?.connection) return line;
    const { connection } = line;
    if (line.status) syncing.delete(connection);
    if (line.msg !== 'started') return line;

    syncing.set(connection, Number(line.runId));
    const orphan = this.#orphans.get(connection);
    if (orphan) this.takeoversMs.set(orphan.runId, Date.parse(line.time) - orphan.killedAt);
    this.#orphans.delete(connection);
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
