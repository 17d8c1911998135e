import type { Run } from '@shelfsync/database';
import { formatDuration, type Wait } from '@shelfsync/http';
import { counted, cutToWidth, type Printer, printable, withCommas } from '@shelfsync/output';
import type { RunEvent } from '@shelfsync/sync';

const BAR_COLUMNS = 24;
const REDRAW_MS = 100;
/** Without a terminal, only a wait of this length is worth a line of the log. */
const LONG_WAIT_MS = 5000;

const WAITS: Readonly<Record<Wait['reason'], string>> = {
  pacing: 'to stay inside the rate limit',
  throttled: 'after being throttled',
  retry: 'to try again',
};

/** A bar on a terminal's last line. Elsewhere it only explains long waits. */
export class Progress {
  readonly #err: Printer;
  readonly #name: string;
  #timer: NodeJS.Timeout | undefined;
  #run: Run | undefined;
  #calls = 0;
  #wait: { readonly why: string; readonly untilMs: number } | undefined;
  #shown = '';

  constructor(err: Printer, name: string) {
    this.#err = err;
    this.#name = name;
  }

  /** Only one bar at a time can have the line. */
  show(): void {
    if (this.#err.isTerminal) this.#timer = setInterval(() => this.#draw(), REDRAW_MS).unref();
  }

  update(event: RunEvent): void {
    if (event.type === 'started' || event.type === 'progress') this.#follow(event.run);
    if (event.type === 'message') this.#calls++;
    if (event.type !== 'wait') return;
    const { reason, ms, detail } = event.wait;
    const why = detail ?? WAITS[reason];
    const isNews = detail !== undefined && detail !== this.#wait?.why;
    this.#wait = { why, untilMs: performance.now() + ms };
    if (!this.#err.isTerminal && (isNews || ms >= LONG_WAIT_MS)) {
      this.#err.line(`${this.#name}: waiting ${formatDuration(ms)} ${why}`);
    }
  }

  /** Makes room for other output. The bar comes back by itself. */
  clear(): void {
    if (this.#shown) this.#err.transient();
    this.#shown = '';
  }

  stop(): void {
    clearInterval(this.#timer);
    this.clear();
  }

  /** A stream that is only reading ahead leaves the bar to the one that is writing. */
  #follow(run: Run): void {
    if (!this.#run || this.#run.stream === run.stream || run.counts.seen > 0) this.#run = run;
  }

  #draw(): void {
    const parts = [this.#name, amountDone(this.#run), counted(this.#calls, 'call')];
    const seconds = Math.ceil(((this.#wait?.untilMs ?? 0) - performance.now()) / 1000);
    if (this.#wait && seconds > 0) parts.push(`waiting ${seconds}s ${this.#wait.why}`);
    // A line that wrapped could not be redrawn.
    const line = cutToWidth(printable(parts.join('  ')), this.#err.columns - 1);
    if (line !== this.#shown) this.#err.transient(line);
    this.#shown = line;
  }
}

function amountDone(run: Run | undefined): string {
  const seen = run?.counts.seen ?? 0;
  if (!run?.total) return counted(seen, 'record');
  const filled = Math.round(Math.min(1, seen / run.total) * BAR_COLUMNS);
  const bar = '█'.repeat(filled).padEnd(BAR_COLUMNS, '░');
  return `${bar}  ${withCommas(seen)}/${withCommas(run.total)}`;
}
