import { existsSync, realpathSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { parseSince } from '@shelfsync/config';
import { CommandError, describeFailure, UsageError } from '@shelfsync/config/errors';
import { latestCursor, readTables, type Snapshot, type StoredTable } from '@shelfsync/database';
import { allRows, changedRows, loadWriter, type Source } from '@shelfsync/export';
import { counted } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { readHistory } from '../history/history.ts';
import { type ExportOptions, type ExportPlan, planExport } from './export-plan.ts';
import { StagedFiles } from './staged-files.ts';

type Content = () => AsyncIterable<string | Uint8Array>;

interface Report {
  /** `changes --after` goes on from here. */
  readonly cursor: number;
  readonly format: string;
  readonly tables: { table: string; rows: number; file: string | undefined }[];
  readonly warnings: string[];
}

export async function exportTables(
  invocation: Invocation,
  names: readonly string[],
  options: ExportOptions,
): Promise<Outcome> {
  const since = options.since === undefined ? undefined : parseSince(options.since);
  const report = await readHistory(invocation, (database) =>
    database.snapshot(async (snapshot) => {
      const plan = planExport(await readTables(snapshot), names, options);
      refuseTargets(invocation, plan, database.location);
      return writeFiles(invocation, snapshot, plan, since);
    }),
  ).catch((error) => {
    if (!invocation.signal.aborted) throw error;
    throw new CommandError('Stopped before its end. No file was replaced.');
  });

  const { err } = invocation;
  for (const text of report.warnings) err.line(`warning: ${text}`);
  for (const { table, rows, file } of report.tables) {
    err.line(`${table}: ${counted(rows, 'row')}${file ? ` in ${file}` : ''}`);
  }
  const { cursor } = report;
  err.line(`Current to cursor ${cursor}. For what follows: shelfsync changes --after ${cursor}`);
  return { json: report };
}

async function writeFiles(
  invocation: Invocation,
  snapshot: Snapshot,
  { format, files, style }: ExportPlan,
  since: string | undefined,
): Promise<Report> {
  const cursor = await latestCursor(snapshot);
  const report: Report = { cursor, format, tables: [], warnings: [] };
  const options = { ...style, cursor, warn: (text: string) => report.warnings.push(text) };
  const all = files.flatMap(({ tables }) => tables);
  const sources = await sourcesOf(snapshot, all, since);
  const write = await loadWriter(format);

  const staged = new StagedFiles();
  try {
    for (const { path, tables } of files) {
      const own = sources.filter(({ table }) => tables.includes(table));
      const content = () =>
        write(
          own.map((source) => counting(source, path, report)),
          options,
        );
      if (path === undefined) await print(invocation, content);
      else await staged.write(path, content, invocation.signal);
    }
    await staged.commit();
  } finally {
    await staged.discard();
  }
  return report;
}

async function sourcesOf(
  snapshot: Snapshot,
  tables: readonly StoredTable[],
  since: string | undefined,
): Promise<Source[]> {
  if (since === undefined) return tables.map((table) => allRows(snapshot, table));
  const hidden = tables.find(({ fields, key }) =>
    fields.some(({ name, personal }) => personal && key.includes(name)),
  );
  if (!hidden) return changedRows(snapshot, tables, since);
  throw new UsageError(
    `The key of ${hidden.name} is personal data, which changes leave out. Export it without --since.`,
  );
}

function counting({ table, batches }: Source, file: string | undefined, report: Report): Source {
  const entry = { table: table.name, rows: 0, file };
  report.tables.push(entry);
  async function* passOn() {
    for await (const rows of batches) {
      entry.rows += rows.length;
      yield rows;
    }
  }
  return { table, batches: passOn() };
}

function refuseTargets({ json, out }: Invocation, plan: ExportPlan, database: string): void {
  for (const { path } of plan.files) {
    if (path === undefined && (json || (plan.format === 'xlsx' && out.isTerminal))) {
      throw new UsageError(`${json ? 'With --json' : 'For a workbook'}, name a file in --output.`);
    }
    if (
      path &&
      [path, database].every(existsSync) &&
      realpathSync(path) === realpathSync(database)
    ) {
      throw new UsageError(`${path} is the database. Name another file in --output.`);
    }
  }
}

async function print({ out, signal }: Invocation, content: Content): Promise<void> {
  if (process.stdout.isTTY) {
    for await (const text of content()) {
      signal.throwIfAborted();
      if (typeof text === 'string' && text) out.content(text.replaceAll('\r\n', '\n'));
    }
    return;
  }
  await pipeline(content, process.stdout, { end: false, signal }).catch((error) => {
    if (describeFailure(error).code !== 'EPIPE') throw error;
    throw new CommandError('The reader of the output stopped before its end.');
  });
}
