// How changes look: in an item's history, and in the list of a run.
import { isDeepStrictEqual } from 'node:util';
import type { Change, ChangeWithSubjects, FieldChange, RecordedChange } from '@shelfsync/database';
import { ITEM_NO } from '@shelfsync/items';
import type { Json } from '@shelfsync/mapping';
import { counted, shortened } from '@shelfsync/output';
import { html } from 'hono/html';
import { itemLink, linkTo } from '../links.ts';
import {
  badge,
  type Content,
  card,
  code,
  emptyState,
  type Html,
  link,
  muted,
  type Tone,
  timeAgo,
} from './components.ts';
import { type Column, table } from './table.ts';

export const HISTORY_LENGTH = 10;
const MAX_VALUE_LENGTH = 200;
const LEAD_LENGTH = 40;

const KINDS: Readonly<Record<Change['kind'], readonly [Tone, string]>> = {
  created: ['good', 'Created'],
  updated: ['busy', 'Updated'],
  deleted: ['plain', 'Deleted'],
};

const CHANGE_COLUMNS: readonly Column<Change>[] = [
  { heading: 'Change', cell: ({ kind }) => badge(...KINDS[kind]) },
  { heading: 'Row', cell: rowView, look: 'row' },
  { heading: 'Old and new', cell: fieldsView, look: 'prose' },
];

/** `changes` are newest first, and one more than `shown` if there are earlier ones. */
export function historyCard(no: string, changes: readonly RecordedChange[], shown: number): Html {
  const columns: Column<RecordedChange>[] = [
    { heading: 'When', cell: ({ at }) => timeAgo(at) },
    { heading: 'Run', cell: runView },
    ...CHANGE_COLUMNS,
  ];
  const earlier = `${linkTo('/item', { no, history: shown * 10 })}#history`;
  return card(
    html`<span id="history">History</span>`,
    changes.length > 0
      ? table('History', columns, changes.slice(0, shown), 'stacked changes')
      : emptyState('No changes', 'Those older than "history.keep" are removed.'),
    changes.length > shown && link(earlier, 'Show earlier changes'),
  );
}

export function changesTable(changes: readonly ChangeWithSubjects[]): Html {
  const columns = [{ heading: 'Item', cell: itemView, look: 'row' }, ...CHANGE_COLUMNS];
  const hasItems = changes.some((change) => itemView(change));
  return table('Changes', hasItems ? columns : CHANGE_COLUMNS, changes, 'stacked changes');
}

function itemView({ subjects }: ChangeWithSubjects): Content {
  const no = subjects.findLast(({ field }) => field === ITEM_NO)?.value;
  return no !== undefined && link(itemLink(no), code(String(no)));
}

function runView({ run, connection }: RecordedChange): Content {
  if (run === null) return muted('A command');
  return html`${link(`/runs/${run}`, `#${run}`)} ${muted(connection)}`;
}

function rowView({ table, key }: Change): Html {
  return html`${code(table)} ${muted(Object.values(key).join(' / '))}`;
}

function fieldsView({ kind, fields }: Change): Content {
  if (fields.length === 0) return kind === 'deleted' && muted('Removed');
  const lines = fields.flatMap(byMember).map((field) => differenceView(field, kind));
  const list = html`<ul class="differences">${lines}</ul>`;
  if (kind !== 'created') return list;
  return html`<details><summary>${counted(lines.length, 'value')}</summary>${list}</details>`;
}

/** Of a JSON object, only the members that differ. */
function byMember(change: FieldChange): FieldChange[] {
  const [before, after] = [change.old, change.new].map(membersOf);
  if (!before || !after) return [change];
  const members = [...new Set([...before.keys(), ...after.keys()])]
    .map((name) => ({
      field: `${change.field}.${name}`,
      old: before.get(name) ?? null,
      new: after.get(name) ?? null,
    }))
    .filter((member) => !isDeepStrictEqual(member.old, member.new));
  return members.length > 0 ? members : [change];
}

function membersOf(value: Json): Map<string, Json> | undefined {
  if (typeof value !== 'object' || Array.isArray(value)) return undefined;
  return new Map(Object.entries(value ?? {}));
}

function differenceView(change: FieldChange, kind: Change['kind']): Html {
  const name = code(change.field);
  if (change.personal) return html`<li>${name}${muted('Personal data is not kept here')}</li>`;
  const [before, after] = excerpts(textOf(change.old), textOf(change.new));
  const from = kind !== 'created' && html`<del class="bad">${before}</del> → `;
  return html`<li>${name}${from}<ins class="good">${after}</ins></li>`;
}

function textOf(value: Json): string {
  return typeof value === 'string' && value !== '' ? value : JSON.stringify(value);
}

/** Long texts are shown from just before their first difference. */
function excerpts(before: string, after: string): string[] {
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  const from = same > MAX_VALUE_LENGTH - LEAD_LENGTH ? same - LEAD_LENGTH : 0;
  return [before, after].map(
    (text) => (from > 0 ? '…' : '') + shortened(text.slice(from), MAX_VALUE_LENGTH),
  );
}
