import type { DeliveryNote, DeliveryResult } from '@shelfsync/delivery';
import {
  dim,
  durationMsOf,
  green,
  type Printer,
  printRunSummary,
  red,
  yellow,
} from '@shelfsync/output';
import type { RunEvent } from '@shelfsync/sync';
import type { Invocation } from '../../action.ts';
import { Progress } from '../sync/progress.ts';

const PROBLEMS_SHOWN = 5;
const PROBLEMS_KEPT = 1000;
const MARKS = {
  create: green('+ create'),
  update: yellow('~ update'),
  missing: red('! missing'),
  differs: yellow('! differs'),
};

export interface ReportedDelivery extends DeliveryResult {
  readonly durationMs: number;
  /** What a dry run would send. */
  readonly changes: readonly DeliveryNote[];
  /** What a full run found missing or different. */
  readonly differences: readonly DeliveryNote[];
  /** The first rejects and flags. */
  readonly rejects: readonly DeliveryNote[];
}

/** Prints one delivery's progress and findings, and then its summary. */
export class DeliveryReport {
  readonly #output: Pick<Invocation, 'json' | 'out' | 'err'>;
  readonly #progress: Progress;
  readonly #notes: DeliveryNote[] = [];
  readonly #problems: DeliveryNote[] = [];

  constructor(output: Pick<Invocation, 'json' | 'out' | 'err'>, name: string) {
    this.#output = output;
    this.#progress = new Progress(output.err, name);
    this.#progress.show();
  }

  readonly onEvent = (event: RunEvent): void => this.#progress.update(event);

  readonly onNote = (note: DeliveryNote): void => {
    const { kind } = note;
    if (kind === 'rejected' || kind === 'flagged') {
      if (this.#problems.length < PROBLEMS_KEPT) this.#problems.push(note);
    } else if (this.#output.json) {
      this.#notes.push(note);
    } else {
      this.#progress.clear();
      this.#output.out.line(MARKS[kind], ` ${note.entitySet} ${note.label}`);
      printValues(this.#output.out, note);
    }
  };

  end(run: DeliveryResult): ReportedDelivery {
    const { out, err } = this.#output;
    this.#progress.stop();
    printRunSummary(out, run);
    for (const note of this.#problems.slice(0, PROBLEMS_SHOWN)) {
      out.line('  ', yellow(`${note.kind}: `), `${note.entitySet} ${note.label}: ${note.reason}`);
    }
    if (run.counts.rejected > 0 && run.id > 0)
      out.line(dim('  See them all with: shelfsync rejects'));
    if (run.error)
      err.line(red('error: '), `${run.destination}: ${run.error.replace(/\n\s*/g, ' ')}`);
    const notes = (...kinds: DeliveryNote['kind'][]) =>
      this.#notes.filter(({ kind }) => kinds.includes(kind));
    return {
      ...run,
      durationMs: durationMsOf(run),
      changes: notes('create', 'update'),
      differences: notes('missing', 'differs'),
      rejects: this.#problems,
    };
  }
}

function printValues(out: Printer, { values = {}, found }: DeliveryNote): void {
  for (const [field, value] of Object.entries(values)) {
    const theirs = found ? dim(` here, ${JSON.stringify(found[field])} there`) : '';
    for (const part of Array.isArray(value) ? value : [value]) {
      out.line(`    ${field}: ${JSON.stringify(part)}`, theirs);
    }
  }
}
