import type { Run } from '@shelfsync/database';
import type { Connection, ConnectionStream } from '../connection.ts';
import { addNumbers, Tally } from '../write/tally.ts';
import type { RunOptions } from './options.ts';

/** How a stream's run ended. Its `id` is 0 if it is not on record. */
export interface StreamResult extends Run {
  readonly name: string;
  /** The `code` of the error that ended it, such as `BUSY`, `DENIED` or `DATABASE_SCHEMA`. */
  readonly errorCode?: string;
}

/** A connection's runs, summed up. Its `counts` leave out the optional streams. */
export interface RunResult extends Omit<StreamResult, 'name'> {
  readonly streams: readonly StreamResult[];
}

const WORST_FIRST: readonly Run['status'][] = ['failed', 'interrupted', 'partial', 'succeeded'];

/** Runs streams in order. One's failure does not stop the next. */
export async function runStreams(
  connection: Connection,
  options: RunOptions,
  run: (stream: ConnectionStream) => Promise<StreamResult>,
): Promise<RunResult> {
  const results: StreamResult[] = [];
  for (const stream of selectStreams(connection, options)) results.push(await run(stream));
  return sumUp(connection, results);
}

export function selectStreams(connection: Connection, { streams }: RunOptions): ConnectionStream[] {
  return connection.streams.filter(({ name }) => streams?.includes(name) ?? true);
}

export function sumUp(
  { name: connection, streams }: Connection,
  results: readonly StreamResult[],
): RunResult {
  const rank = ({ status }: Run) => WORST_FIRST.indexOf(status);
  const [worst] = results.toSorted((a, b) => rank(a) - rank(b));
  if (!worst) throw new TypeError(`${connection} has no such stream.`);
  const { name: _, ...run } = worst;

  const total = new Tally();
  for (const { name, counts, tables } of results) {
    if (!streams.find((stream) => stream.name === name)?.optional) addNumbers(total.counts, counts);
    for (const [table, rows] of Object.entries(tables)) addNumbers(total.table(table), rows);
  }
  const sum = (field: 'calls' | 'derivedKeys') =>
    results.reduce((all, result) => all + result[field], 0);
  const labelled = (name: string, text: string) => (streams.length > 1 ? `${name}: ${text}` : text);
  const errors = results.flatMap(({ name, error }) => (error ? labelled(name, error) : []));
  return {
    ...run,
    stream: results.length > 1 ? null : run.stream,
    startedAt: results.map(({ startedAt }) => startedAt).sort()[0] ?? run.startedAt,
    finishedAt:
      results
        .map(({ finishedAt }) => finishedAt)
        .sort()
        .at(-1) ?? run.finishedAt,
    calls: sum('calls'),
    counts: total.counts,
    tables: { ...total.tables },
    derivedKeys: sum('derivedKeys'),
    takeovers: results.flatMap(({ takeovers }) => takeovers ?? []),
    warnings: results.flatMap(({ name, warnings }) => warnings.map((text) => labelled(name, text))),
    error: errors.join(' ') || null,
    streams: results,
  };
}
