import type { Table } from '@shelfsync/mapping';
import { SALES_TABLES } from './sales-tables.ts';
import { STOCK_TABLE } from './stock-table.ts';

/** Each is made when a mapping first uses it, and gives way to a user's table of its name or number. */
export const STREAM_TABLES = [...SALES_TABLES, STOCK_TABLE] as const;

const answers = new WeakMap<Table, boolean>();

/** Whether a table is one of those, perhaps with more fields, and not a user's own of that name. */
export function isStreamTable(table: Table): boolean {
  let answer = answers.get(table);
  if (answer === undefined) {
    const builtIn: Table | undefined = STREAM_TABLES.find(({ name }) => name === table.name);
    answer =
      builtIn?.fields.every(({ no, name }) =>
        table.fields.some((field) => field.no === no && field.name === name),
      ) ?? false;
    answers.set(table, answer);
  }
  return answer;
}
