import { describeFailure, type Failure } from '@shelfsync/config/errors';
import { Secrets } from '@shelfsync/http';
import { green, red, yellow } from '@shelfsync/output';
import type { Connection } from '@shelfsync/sync';
import type { Invocation } from '../../action.ts';
import { type CheckedSchedule, describeSchedule } from './schedules.ts';

/** A user is waiting, so a call is tried fewer times than in a run. */
const ATTEMPTS = 2;

export interface Finding {
  readonly ok: boolean;
  /** What was found, or what is wrong: a line for each thing. */
  readonly message: string;
  readonly code?: Failure['code'];
  readonly warnings: readonly string[];
}

/** The database, a connection or a destination. */
export interface Checked extends Finding {
  readonly name: string;
  readonly schedules?: readonly CheckedSchedule[];
}

export interface Trial {
  readonly secrets: Secrets;
  warn(text: string): void;
}

/** Runs one check. What it gives, throws or warns of is kept, with secrets masked. */
export async function attempt(work: (trial: Trial) => Promise<string>): Promise<Finding> {
  const secrets = new Secrets();
  const warnings: string[] = [];
  try {
    const message = await work({ secrets, warn: (text) => warnings.push(secrets.mask(text)) });
    return { ok: true, message: secrets.mask(message), warnings };
  } catch (error) {
    const failure = describeFailure(error);
    return { ok: false, ...failure, message: secrets.mask(failure.message), warnings };
  }
}

export function withFewAttempts<Target extends Pick<Connection, 'retry'>>(target: Target): Target {
  return { ...target, retry: { ...target.retry, attempts: target.retry?.attempts ?? ATTEMPTS } };
}

/** Prints a finding, and gives it with the warnings of its schedules. */
export function report({ out, err }: Invocation, checked: Checked): Checked {
  const { name, ok, message, schedules = [] } = checked;
  const warnings = [...checked.warnings, ...schedules.flatMap((it) => it.warning ?? [])];
  // An indented line continues the one before it.
  for (const line of message.replace(/\n\s+/g, ' ').split('\n')) {
    if (ok) out.line(green('ok'), `  ${name}: ${line}`);
    else err.line(red('error: '), `${name}: ${line}`);
  }
  for (const schedule of schedules) out.line('    ', describeSchedule(schedule));
  for (const warning of warnings) out.line('    ', yellow('warning: '), warning);
  return { ...checked, warnings };
}
