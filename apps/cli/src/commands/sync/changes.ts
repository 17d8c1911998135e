import type { Json } from '@shelfsync/mapping';
import { dim, green, type Printer, red, yellow } from '@shelfsync/output';
import type { Change } from '@shelfsync/sync';

const MARKS = { created: green('+ create'), updated: yellow('~ change'), deleted: red('- delete') };
const SHOWN_CHARACTERS = 100;
const LEAD_CHARACTERS = 30;

/** One row of a dry run. A row that would change is followed by each field's old and new value. */
export function printChange(out: Printer, { kind, table, key, fields }: Change): void {
  out.line(MARKS[kind], ` ${table} `, Object.values(key).map(String).join(' / '));
  if (kind === 'created') return;
  for (const { field, old, new: next } of fields) {
    const [before, after] = excerpts(old, next);
    out.line(`    ${field}: ${before}`, dim(' -> '), after);
  }
}

/** Both values in short, from just before their first difference if they are long. */
function excerpts(old: Json, next: Json): [string, string] {
  const [before, after] = [[...JSON.stringify(old)], [...JSON.stringify(next)]];
  const differsAt = before.findIndex((character, at) => character !== after[at]);
  const isLong = Math.max(before.length, after.length) > SHOWN_CHARACTERS;
  const from = isLong ? Math.max(0, differsAt - LEAD_CHARACTERS) : 0;
  const to = from + SHOWN_CHARACTERS;
  const cut = (all: string[]) =>
    `${from > 0 ? '…' : ''}${all.slice(from, to).join('')}${all.length > to ? '…' : ''}`;
  return [cut(before), cut(after)];
}
