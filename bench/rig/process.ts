import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';

/** On Linux, `maxRSS` is never below that of the parent process, so the kernel's own figure is read. */
const REPORT_PEAK = `
  import { existsSync, readFileSync, writeSync } from 'node:fs';
  const STATUS = '/proc/self/status';
  const peakKib = () => existsSync(STATUS)
    ? /VmHWM:\\s*(\\d+)/.exec(readFileSync(STATUS, 'utf8'))[1]
    : process.resourceUsage().maxRSS;
  process.on('exit', () => writeSync(3, String(peakKib())));`;

export interface Timed {
  readonly seconds: number;
  readonly stdout: string;
  /** The most resident memory, in millions of bytes. Only `measureNodeMemory` finds it out. */
  readonly peakMb: number;
}

/** Times a whole Node process, from its start to its exit. */
export async function timeNode(...args: string[]): Promise<Timed> {
  const start = performance.now();
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  const reading = Promise.all(child.stdio.slice(1).map((stream) => text(stream as Readable)));
  const [code] = await once(child, 'exit');
  const seconds = (performance.now() - start) / 1000;
  const [stdout = '', stderr, peakKib] = await reading;
  if (code !== 0) throw new Error(`node ${args.join(' ')} ended with ${code}.\n${stderr}${stdout}`);
  return { seconds, stdout, peakMb: (Number(peakKib) * 1024) / 1e6 };
}

export function measureNodeMemory(...args: string[]): Promise<Timed> {
  return timeNode('--import', `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`, ...args);
}
