import type { Format, Writer } from './format.ts';

export { FORMATS, type Format, type WriteOptions } from './format.ts';
export { allRows, changedRows, rowsWhere, type Source } from './sources.ts';

export async function loadWriter(format: Format): Promise<Writer> {
  if (format === 'csv') return (await import('./csv.ts')).writeCsv;
  if (format === 'xlsx') return (await import('./workbook.ts')).writeWorkbook;
  return (await import('./json-lines.ts')).writeJsonLines;
}
