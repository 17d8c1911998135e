import {
  listMessages,
  listRuns,
  messageTable,
  type Run,
  type StoredMessage,
  type TableCounts,
} from '@shelfsync/database';
import { formatDuration } from '@shelfsync/http';
import { clockTime, counted, derivedKeysNote, durationMsOf, shortened } from '@shelfsync/output';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import { type Handler, PageError } from '../request.ts';
import {
  amount,
  badge,
  type Content,
  card,
  code,
  emptyState,
  type Html,
  labelled,
  link,
  messageList,
  notice,
  pager,
  pathCode,
} from '../views/components.ts';
import { capitalised, changedRowsOf, runBadge, runProgress } from '../views/runs.ts';
import { type Column, table } from '../views/table.ts';

const PAGE_SIZE = 25;
const MAX_BODY_LENGTH = 20_000;

const TABLE_COLUMNS: readonly Column<[string, TableCounts]>[] = [
  { heading: 'Table', cell: ([name]) => code(name), look: 'prose bare' },
  ...(['created', 'updated', 'unchanged', 'deleted'] as const).map((outcome) => ({
    heading: capitalised(outcome),
    cell: ([, counts]: [string, TableCounts]) => amount(counts[outcome]),
    look: 'number',
  })),
];

const CALL_COLUMNS: readonly Column<StoredMessage>[] = [
  { heading: 'No', cell: ({ no }) => no },
  { heading: 'Answer', cell: answerBadge },
  { heading: 'Call', cell: callView, look: 'prose bare' },
  { heading: 'Attempt', cell: ({ attempt }) => attempt, look: 'number minor' },
  { heading: 'Took', cell: ({ durationMs }) => formatDuration(durationMs), look: 'number minor' },
];

export const runPage: Handler = async (request, { database }) => {
  const [run] = await listRuns(database, { id: request.number('id') ?? 0 });
  if (!run) {
    throw new PageError(404, 'There is no such run. Old ones are removed after "history.keep".');
  }
  const paging = request.paging(PAGE_SIZE);
  const { limit, offset } = paging;
  const calls = await listMessages(database, { runId: run.id, limit, offset });
  const total = await database.count(messageTable, { where: { runId: run.id } });
  const { connection, counts } = run;
  const tables = Object.entries(run.tables).sort(([a], [b]) => a.localeCompare(b));
  const changed = changedRowsOf(run);

  return {
    title: `Run ${run.id}`,
    section: 'Runs',
    live: run.status === 'running',
    lead: leadOf(run),
    actions:
      changed > 0 && html`<a class="button" href="/runs/${run.id}/changes">See what changed</a>`,
    body: html`
      ${run.status === 'running' && runProgress(run)}
      ${errorNotice(run)}
      ${labelled('figures', {
        Read: counts.seen,
        Created: counts.created,
        Updated: counts.updated,
        Unchanged: counts.unchanged,
        Deleted: counts.deleted,
        Rejected:
          counts.rejected > 0 ? link(linkTo('/rejects', { connection }), counts.rejected) : 0,
      })}
      ${warningsCard(run)}
      ${card(
        'Rows by table',
        tables.length > 0
          ? table('Rows by table', TABLE_COLUMNS, tables)
          : emptyState('No rows', 'This run has stored nothing.'),
      )}
      ${card(
        'API calls',
        calls.length > 0
          ? [table('API calls', CALL_COLUMNS, calls), pager(`/runs/${run.id}`, {}, paging, total)]
          : emptyState('No calls', 'This run has no stored calls.'),
        total > 0 && `${counted(total, 'call')}, newest first`,
      )}`,
  };
};

function leadOf(run: Run): Html {
  const { connection, mode, reason, startedAt } = run;
  return html`${runBadge(run)}
    <span>${link(linkTo('/runs', { connection }), connection)}</span>
    <span>${mode}${reason && ` (${reason})`}</span>
    <span>${clockTime(startedAt)}, for ${formatDuration(durationMsOf(run))}</span>`;
}

function errorNotice({ status, error }: Run): Content {
  if (status === 'failed') return notice('bad', 'This run failed', error);
  return status === 'interrupted' && notice('plain', 'This run was interrupted', error);
}

function warningsCard(run: Run): Content {
  const all = run.derivedKeys > 0 ? [derivedKeysNote(run), ...run.warnings] : run.warnings;
  return all.length > 0 && card('Warnings', messageList(all));
}

function answerBadge({ status, error }: StoredMessage): Html {
  return badge(error === null ? 'good' : 'bad', status === null ? 'None' : String(status));
}

function callView(message: StoredMessage): Html {
  const { method, url, error, request, response } = message;
  const path = URL.canParse(url) ? new URL(url).pathname : url;
  return html`<details class="call">
    <summary><strong>${message.function}</strong> ${pathCode(`${method} ${path}`)}</summary>
    ${part('Address', url)}${part('Request', request)}${part('Response', response)}
  </details>
  ${error && html`<p class="fault">${error}</p>`}`;
}

function part(label: string, text: string | null): Content {
  return text && html`<h3>${label}</h3><pre>${shortened(text, MAX_BODY_LENGTH)}</pre>`;
}
