import type { Run, Takeover } from '@shelfsync/database';
import { formatDuration } from '@shelfsync/http';
import { bold, dim, green, type Printer, red, type Styled, withCommas, yellow } from './printer.ts';
import { counted } from './wording.ts';

const STATUS_STYLES: Readonly<Record<Run['status'], (text: string) => Styled>> = {
  running: bold,
  succeeded: green,
  partial: yellow,
  failed: red,
  interrupted: yellow,
};

export function styledStatus(status: Run['status']): Styled {
  return STATUS_STYLES[status](status);
}

/** The connection's name, with that of the stream unless it is the main one. */
export function streamLabel({ connection, stream }: Pick<Run, 'connection' | 'stream'>): string {
  return stream === null || stream === 'products' ? connection : `${connection}/${stream}`;
}

export function durationMsOf({ startedAt, finishedAt }: Run): number {
  return Date.parse(finishedAt) - Date.parse(startedAt);
}

export function takeoverNote({ table, key, from, to }: Takeover): string {
  return `${table} ${Object.values(key).join(' / ')}: ${to.connection} ${to.id} took over from ${from.connection} ${from.id}.`;
}

export function derivedKeysNote({ derivedKeys }: Run): string {
  const keys = counted(derivedKeys, 'key');
  return `${keys} derived from the store's id, where the SKU was blank, too long or taken.`;
}

/** One run: how it ended, its counts of records and by table, and its warnings. */
export function printRunSummary(out: Printer, run: Run): void {
  const cost = `${formatDuration(durationMsOf(run))}, ${counted(run.calls, 'call')}`;
  const mode = run.reason ? `${run.mode} (${run.reason})` : run.mode;
  out.line(bold(streamLabel(run)), '  ', styledStatus(run.status), '  ', dim(`${mode}, ${cost}`));

  const isDelivery = run.stream === 'delivery';
  const verb = isDelivery ? 'due' : 'read';
  const { seen, ...outcomes } = run.counts;
  const parts = Object.entries(outcomes)
    .filter(([, count]) => count > 0)
    .map(([outcome, count]) => `${withCommas(count)} ${outcome}`);
  if (parts.length > 0) out.line(`  ${counted(seen, 'record')} ${verb}: ${parts.join(', ')}`);
  else if (!run.error && run.mode !== 'edit')
    out.line(isDelivery ? '  Nothing to deliver.' : '  No records to read.');

  const rows = Object.entries(run.tables).map(([table, counts]) => [
    table,
    counts.created,
    counts.updated,
    counts.unchanged,
    counts.deleted,
  ]);
  if ((parts.length > 0 || run.mode === 'edit') && rows.length > 0) {
    out.table(['table', 'created', 'updated', 'unchanged', 'deleted'], rows, '  ');
  }
  if (run.derivedKeys > 0) out.line('  ', derivedKeysNote(run));
  for (const takeover of run.takeovers ?? []) out.line('  ', takeoverNote(takeover));
  for (const warning of run.warnings) out.line('  ', yellow('warning: '), warning);
}
