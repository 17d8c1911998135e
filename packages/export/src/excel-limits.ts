import type { Row, Table } from '@shelfsync/mapping';

/** Below the header. */
export const MAX_ROWS = 1_048_575;
export const MAX_CELL_LENGTH = 32_767;

/** Counts a table's texts that are too long for a cell, to warn once for each field. */
export class LongTexts {
  readonly #byField = new Map<string, { count: number; firstKey: string }>();

  constructor(private readonly table: Table) {}

  add(field: string, row: Row): void {
    const firstKey = this.table.key.map((name) => row[name]).join(' / ');
    const found = this.#byField.get(field) ?? { count: 0, firstKey };
    this.#byField.set(field, { ...found, count: found.count + 1 });
  }

  warnings(consequence: string): string[] {
    return [...this.#byField].map(([field, { count, firstKey }]) => {
      const rows = count === 1 ? `the row ${firstKey}` : `${count} rows, starting with ${firstKey}`;
      return `${this.table.name}.${field} is longer than Excel's limit of 32,767 characters in ${rows}. ${consequence}`;
    });
  }
}
