import { dim, durationMsOf, printRunSummary, red, yellow } from '@shelfsync/output';
import type { Change, RunEvent, RunResult } from '@shelfsync/sync';
import type { Invocation } from '../../action.ts';
import { printChange } from './changes.ts';
import { Progress } from './progress.ts';

const REJECTS_SHOWN = 5;

export interface ReportedRun extends RunResult {
  readonly durationMs: number;
  /** Only in a dry run. */
  readonly changes?: readonly Change[];
}

/** Prints one run's progress, and then its summary. */
export class RunReport {
  readonly #output: Pick<Invocation, 'json' | 'out' | 'err'>;
  readonly #dryRun: boolean;
  readonly #progress: Progress;
  readonly #changes: Change[] = [];
  readonly #reasons: string[] = [];

  constructor(output: Pick<Invocation, 'json' | 'out' | 'err'>, name: string, dryRun: boolean) {
    this.#output = output;
    this.#dryRun = dryRun;
    this.#progress = new Progress(output.err, name);
  }

  showProgress(): void {
    this.#progress.show();
  }

  readonly onEvent = (event: RunEvent): void => {
    if (event.type === 'reject') {
      if (this.#reasons.length < REJECTS_SHOWN) this.#reasons.push(event.reject.reason);
    } else if (event.type !== 'change') {
      this.#progress.update(event);
    } else if (this.#output.json) {
      this.#changes.push(event.change);
    } else {
      this.#progress.clear();
      printChange(this.#output.out, event.change);
    }
  };

  end(run: RunResult): ReportedRun {
    const { out, err } = this.#output;
    this.#progress.stop();
    for (const stream of run.streams) printRunSummary(out, stream);
    const isAlone = (text: string) =>
      !run.streams.some(({ warnings }) => warnings.some((own) => text.endsWith(own)));
    for (const warning of run.warnings.filter(isAlone))
      out.line('  ', yellow('warning: '), warning);
    for (const reason of this.#reasons) out.line('  ', yellow('rejected: '), reason);
    if (run.streams.some(({ counts }) => counts.rejected > 0) && !this.#dryRun) {
      out.line(dim(`  Rejected records are kept. See them with: shelfsync rejects`));
    }
    if (run.error)
      err.line(red('error: '), `${run.connection}: ${run.error.replace(/\n\s*/g, ' ')}`);
    return {
      ...run,
      durationMs: durationMsOf(run),
      ...(this.#dryRun && { changes: this.#changes }),
    };
  }
}
