// How a run looks wherever it appears.
import type { Run } from '@shelfsync/database';
import { formatDuration } from '@shelfsync/http';
import { counted, durationMsOf, streamLabel, withCommas } from '@shelfsync/output';
import { html } from 'hono/html';
import { amount, badge, type Html, link, type Tone, timeAgo } from './components.ts';
import { type Column, table } from './table.ts';

export const CHANGES = ['created', 'updated', 'deleted', 'rejected'] as const;

const STATUSES: Readonly<Record<Run['status'], readonly [Tone, string]>> = {
  running: ['busy', 'Running'],
  succeeded: ['good', 'Succeeded'],
  partial: ['warn', 'With rejects'],
  failed: ['bad', 'Failed'],
  interrupted: ['plain', 'Interrupted'],
};

const COLUMNS: readonly Column<Run>[] = [
  { heading: 'Run', cell: ({ id }) => link(`/runs/${id}`, `#${id}`) },
  { heading: 'Connection', cell: streamLabel },
  { heading: 'Status', cell: runBadge },
  { heading: 'Mode', cell: ({ mode }) => mode, look: 'minor' },
  { heading: 'Started', cell: ({ startedAt }) => timeAgo(startedAt) },
  { heading: 'Took', cell: (run) => formatDuration(durationMsOf(run)), look: 'number minor' },
  ...CHANGES.map((change) => ({
    heading: capitalised(change),
    cell: ({ counts }: Run) => amount(counts[change]),
    look: 'number minor',
  })),
  {
    heading: 'Rows changed',
    cell: (run) => {
      const count = changedRowsOf(run);
      return count > 0 ? link(`/runs/${run.id}/changes`, amount(count)) : amount(0);
    },
    look: 'number',
  },
  { heading: 'Calls', cell: ({ calls }) => amount(calls), look: 'number minor' },
];

export function runsTable(runs: readonly Run[]): Html {
  return table('Runs', COLUMNS, runs);
}

export function runBadge({ status }: Run): Html {
  return badge(...STATUSES[status]);
}

/** With no total from the store, the bar shows only that the run is under way. */
export function runProgress({ id, counts, total }: Run): Html {
  const { seen } = counts;
  const read = total
    ? `${withCommas(seen)} of ${counted(total, 'record')}`
    : counted(seen, 'record');
  return html`<div class="progress">
    <span>${link(`/runs/${id}`, `Run ${id}`)} has read ${read}</span>
    <progress aria-label="Progress of run ${id}" ${total ? html`value="${seen}" max="${total}"` : ''}></progress>
  </div>`;
}

export function changedRowsOf({ tables }: Run): number {
  return Object.values(tables).reduce((sum, it) => sum + it.created + it.updated + it.deleted, 0);
}

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
