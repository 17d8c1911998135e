// An export gives only the numbers of its tables and fields, so names are drafted from what fills them.

import type { Field, Table } from '@shelfsync/mapping';
import { freeName } from '@shelfsync/mapping/tools';
import { itemTables } from '@shelfsync/tables';
import { type ApiSet, type ExportedRow, MESSAGE } from './export-file.ts';

/** Business Central's own Item and Item Variant, which are built in under the same numbers. */
const SHARED_TABLES = [27, 5401];
/** The numbers of built-in tables, now or later. A table that took one would replace it. */
const isReserved = (no: number) => no === 36 || no === 37 || (no >= 50100 && no < 50200);
const FIRST_FREE_NO = 50200;
/** The engine fills the fields of these names. */
const ENGINE_FIELDS = ['connection', 'sync_status'];

export interface DraftTable extends Table {
  /** What a mapping file says of it: nothing, for a built-in table that has all the fields. */
  readonly declaration: Table | { extends: string; fields: readonly Field[] } | undefined;
}

/** By their numbers in the export. One without a key field is left out. */
export type DraftTables = ReadonlyMap<number, DraftTable>;

export function draftTables(sets: readonly ApiSet[], note: (text: string) => void): DraftTables {
  const functions = sets.flatMap((set) => set.functions);
  const elements = functions
    .flatMap(({ rows }) => rows)
    .filter(({ type, table, field }) => type === 'Element' && field && table !== MESSAGE.table);
  const numbers = new Set(elements.map(({ table }) => table));
  const names = new Set(itemTables().map(({ name }) => name));
  const drafts = new Map<number, DraftTable>();

  for (const exported of [...numbers]) {
    const rows = elements.filter(({ table }) => table === exported);
    const builtIn = itemTables().find(({ no }) => no === exported && SHARED_TABLES.includes(no));
    const fields = draftFields(rows, builtIn?.fields ?? [], sets);
    if (builtIn) {
      const declaration = fields.length > 0 ? { extends: builtIn.name, fields } : undefined;
      drafts.set(exported, { ...builtIn, fields: [...builtIn.fields, ...fields], declaration });
      continue;
    }
    const key = fields.filter(({ no }) => rows.some(({ field, isKey }) => isKey && field === no));
    if (key.length === 0) {
      note(`Table ${exported} is left out, since no mapping names a key field of it.`);
      continue;
    }

    let no = exported;
    if (isReserved(no)) for (no = FIRST_FREE_NO; numbers.has(no); ) no++;
    const name = freeName(wordsFor(exported, sets), names);
    numbers.add(no);
    names.add(name);
    // With this field, a record that has left the list is marked, and its row is kept.
    const status: Field = { no: (fields.at(-1)?.no ?? 0) + 1, name: 'sync_status', type: 'text' };
    const table = { no, name, key: key.map((field) => field.name), fields: [...fields, status] };
    drafts.set(exported, { ...table, declaration: table });
    const renumbered = no === exported ? '' : `, numbered ${no} since ${exported} is reserved`;
    note(
      `Table ${exported} is drafted as ${name}${renumbered}. The export has no field names or types, ` +
        'so each field is text: correct them in every mapping before the first sync.',
    );
  }
  return drafts;
}

function draftFields(
  rows: readonly ExportedRow[],
  existing: readonly Field[],
  sets: readonly ApiSet[],
): Field[] {
  const variables = sets.flatMap((set) => set.functions).flatMap((fn) => fn.variables);
  const taken = new Set([...ENGINE_FIELDS, ...existing.map(({ name }) => name)]);
  return [...new Set(rows.map(({ field }) => field))]
    .filter((no) => !existing.some((field) => field.no === no))
    .sort((a, b) => a - b)
    .map((no) => {
      const filler = rows.find(({ field, source }) => field === no && source === '');
      const reader = variables.find(({ table, field }) => table === rows[0]?.table && field === no);
      const name = freeName([filler?.name ?? reader?.name ?? `field_${no}`], taken);
      taken.add(name);
      return { no, name, type: 'text' };
    });
}

/** A response's list often has a name like `results`, so the path of a GET says more. */
function wordsFor(table: number, sets: readonly ApiSet[]): string[] {
  const uses = sets
    .flatMap((set) => set.functions)
    .flatMap((fn) => {
      const nodes = fn.rows.filter(({ type }) => type === 'RecordNode');
      const node = nodes.find((row) => row.table === table);
      const resource = fn.path.replace(/[.?].*/, '').match(/([^/]+)\/*$/)?.[1];
      return node ? { fn, word: (node === nodes[0] && resource) || node.name } : [];
    });
  const use = uses.find(({ fn }) => fn.method === 'GET') ?? uses[0];
  return use ? [use.fn.set, use.word] : [`table_${table}`];
}
