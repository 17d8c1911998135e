import type { ExitCode } from '@shelfsync/config/errors';
import type { Printer } from '@shelfsync/output';
import type { Command } from 'commander';

/** What every command is given, besides its own arguments and options. */
export interface Invocation {
  /** `--config`, if it was given. */
  readonly configFile: string | undefined;
  readonly json: boolean;
  /** Standard output. It prints nothing under `--json`, so a command need not ask. */
  readonly out: Printer;
  /** Standard error, for progress, warnings and logs. */
  readonly err: Printer;
  /** Aborted by SIGINT and SIGTERM. Until a command reads it, they end the process at once. */
  readonly signal: AbortSignal;
}

export interface Outcome {
  /** The one document that `--json` prints. */
  readonly json: unknown;
  /** Defaults to 0. */
  readonly exitCode?: ExitCode;
}

/** After the invocation come the command's arguments, in order, and then its options. */
export type Action<Args extends unknown[]> = (
  invocation: Invocation,
  ...args: Args
) => Promise<Outcome>;

/** Makes a commander action from one that is imported only when it runs. */
export type Lazy = <Args extends unknown[]>(
  load: () => Promise<Action<Args>>,
) => (...args: Args) => Promise<void>;

/** Adds a command's name, flags and help. Every start loads it, so it imports nothing heavy. */
export type Declaration = (program: Command, lazy: Lazy) => void;
