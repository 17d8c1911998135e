import { withFields } from '@shelfsync/database';
import type { ChangeSet, ReadingContext } from '@shelfsync/sync';
import { ITEM } from '@shelfsync/tables';
import { sql } from 'drizzle-orm/sql';
import { asCode } from './aliases.ts';
import type { Product } from './product.ts';

/** A run has one `tables`, so each run reads these once. */
const byRun = new WeakMap<object, Map<string, string[]>>();

/** The item nos that are not written as codes, such as `tee-1`, by their codes. Only users enter those. */
export async function readUnusualNos({
  rows,
  tables,
}: ReadingContext): Promise<ReadonlyMap<string, string[]>> {
  const table = tables.get(ITEM);
  const nos = byRun.get(tables) ?? new Map<string, string[]>();
  if (!table || byRun.has(tables)) return nos;
  // Not every database changes the case of letters outside ASCII.
  const having = sql`"no" <> upper(trim("no")) or length("no") <> octet_length("no")`;
  for (const { no } of await rows.find(withFields(table, ['no']), { having })) {
    const code = asCode(no);
    if (code && code !== no) nos.set(code, [...(nos.get(code) ?? []), String(no)]);
  }
  byRun.set(tables, nos);
  return nos;
}

/** A user can tie a product to an item before its first sync, by entering the extension row. */
export async function readEnteredLinks(
  changes: ChangeSet,
  products: readonly Product[],
): Promise<Map<Product, string>> {
  // The row of one that was replaced still names the item that it has lost.
  const candidates = products.filter(
    ({ extension, entry }) => extension && !entry.state?.replacedBy,
  );
  const rows = candidates.map(({ entry: { connection, id, kind } }) =>
    changes.row(kind, { connection, external_id: id }),
  );
  await changes.read();
  const links = new Map<Product, string>();
  for (const [at, product] of candidates.entries()) {
    const no = rows[at]?.stored?.item_no;
    if (typeof no === 'string' && no !== '') links.set(product, no);
  }
  return links;
}
