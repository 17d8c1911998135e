import type { Field, Json } from '@shelfsync/mapping';
import { type Options, stringify } from 'csv-stringify/sync';
import { LongTexts, MAX_CELL_LENGTH, MAX_ROWS } from './excel-limits.ts';
import { textOf, type WriteOptions } from './format.ts';
import type { Source } from './sources.ts';

/** What a spreadsheet would take for a formula. Some also do with the full-width forms. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;
const NUMBER = /^-?\d+(\.\d+)?(e[+-]\d+)?$/;

export async function* writeCsv(
  sources: readonly Source[],
  { separator = ',', decimalComma = false, bom = true, warn }: WriteOptions,
): AsyncGenerator<string> {
  const [source, another] = sources;
  if (!source || another) throw new TypeError('A CSV file holds one table.');
  const { table, batches } = source;
  const style: Options = {
    delimiter: separator,
    record_delimiter: 'windows',
    // Excel may split at another separator than ours, which must not start a cell with a formula.
    quoted_match: /[;\t\r\n]|,(?!\d+$)/,
  };
  yield stringify([table.fields.map(({ name }) => name)], { ...style, bom });

  const long = new LongTexts(table);
  let count = 0;
  for await (const rows of batches) {
    count += rows.length;
    const records = rows.map((row) =>
      table.fields.map((field) => {
        const cell = cellOf(field, row[field.name] ?? null, decimalComma);
        if (cell.length > MAX_CELL_LENGTH) long.add(field.name, row);
        return cell;
      }),
    );
    yield stringify(records, style);
  }
  for (const text of long.warnings('The file has it all, but Excel will not show it.')) warn(text);
  if (count > MAX_ROWS) {
    warn(
      `${table.name} has more than Excel's limit of 1,048,576 rows. The file has them all, but Excel will open only the first. A workbook spreads them over several sheets.`,
    );
  }
}

function cellOf({ type }: Field, value: Json, decimalComma: boolean): string {
  if (value === null) return '';
  const text = textOf(value, type === 'json');
  if (NUMBER.test(text)) return decimalComma && type === 'decimal' ? text.replace('.', ',') : text;
  return FORMULA.test(text) ? `'${text}` : text;
}
