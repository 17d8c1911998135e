import type { WriteOptions } from './format.ts';
import type { Source } from './sources.ts';

export async function* writeJsonLines(
  sources: readonly Source[],
  { namesTables }: WriteOptions,
): AsyncGenerator<string> {
  for (const { table, batches } of sources) {
    for await (const rows of batches) {
      // No field's name starts with an underscore.
      const records = namesTables ? rows.map((row) => ({ _table: table.name, ...row })) : rows;
      yield records.map((record) => `${JSON.stringify(record)}\n`).join('');
    }
  }
}
