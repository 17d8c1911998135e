import { describeFailure } from '@shelfsync/config/errors';
import { bold, dim, type Printer, red, type Styled, yellow } from '@shelfsync/output';
import { type Logger, pino, stdTimeFunctions } from 'pino';

export type Log = Logger;

export interface LogOptions {
  readonly level?: string;
  /** JSON lines on a terminal too. */
  readonly json?: boolean;
}

interface Entry {
  readonly level: string;
  readonly time: string;
  readonly msg: string;
  readonly connection?: string;
  readonly runId?: number;
  readonly error?: string;
}

const LEVEL_STYLES: Readonly<Record<string, (text: string) => Styled>> = {
  warn: yellow,
  error: red,
};
const REPEAT_AFTER_MS = 60_000;

/** JSON lines, or on a terminal, lines for people. */
export function createLog(printer: Printer, { level = 'info', json }: LogOptions = {}): Log {
  const write =
    printer.isTerminal && !json
      ? (line: string) => printEntry(printer, JSON.parse(line))
      : (line: string) => printer.line(line.trimEnd());
  const formatters = { level: (label: string) => ({ level: label }) };
  return pino({ level, formatters, timestamp: stdTimeFunctions.isoTime }, { write });
}

/** Prints the message and the error. The other fields appear only in JSON. */
function printEntry(printer: Printer, { level, time, connection, runId, msg, error }: Entry): void {
  const style = LEVEL_STYLES[level] ?? dim;
  printer.line(
    dim(`${time.slice(11, 19)}Z `),
    style(level.padEnd(6)),
    connection === undefined ? '' : bold(`${connection} `),
    runId === undefined ? '' : dim(`run ${runId} `),
    msg,
    error === undefined ? '' : `: ${error}`,
  );
}

/** Warns at most once a minute, for an error that every connection hits repeatedly. */
export function recurringWarning(log: Log, message: string): (error: unknown) => void {
  let quietUntil = 0;
  return (error) => {
    if (performance.now() < quietUntil) return;
    quietUntil = performance.now() + REPEAT_AFTER_MS;
    log.warn({ error: describeFailure(error).message }, message);
  };
}
