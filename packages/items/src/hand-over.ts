// Items that one connection writes, and another has too.
import { connectionTable, type LedgerEntry, withFields } from '@shelfsync/database';
import { ChangeSet, type ReadingContext, Tally, type WriteContext } from '@shelfsync/sync';
import { ENTRY_TABLES, ItemLinks } from './item-links.ts';
import { handOver, listingsOf, settleItem } from './ownership.ts';

const BATCH_SIZE = 250;

/** Lets the context's connection write the items and variants that `from` writes, and both have. */
export async function handOverItems(
  context: WriteContext,
  from: string,
  isRetired: boolean,
): Promise<Tally> {
  const { connection, rows, tables } = context;
  const tally = new Tally();
  const shared = await sharedItems(context, { connection: from });
  for (let at = 0; at < shared.length; at += BATCH_SIZE) {
    const nos = shared.slice(at, at + BATCH_SIZE);
    const changes = new ChangeSet(rows, tables);
    const links = new ItemLinks(rows, []);
    await links.read(nos);
    const listings = nos
      .flatMap((no) => listingsOf(links, no))
      .filter(({ table }) => changes.has(table));
    for (const { table, key } of listings) changes.row(table, key);
    await changes.read();

    for (const listing of listings) {
      const { table, key, sellers } = listing;
      const owner = sellers.find(({ entry, isOwner }) => isOwner && entry.connection === from);
      const heir = sellers.find(({ entry, isLive }) => isLive && entry.connection === connection);
      if (!owner || !heir) continue;
      // The row is the earlier owner's offer, should it ever write the item again.
      owner.offer.values = changes.row(table, key).stored;
      handOver(changes, tally, listing, heir)();
    }
    for (const entry of isRetired ? nos.flatMap((no) => links.of(no)) : []) {
      if (entry.connection === from && entry.state)
        links.update(entry, { state: { ...entry.state, retired: true } });
    }
    for (const edit of nos.flatMap((no) => settleItem(changes, tally, links, no))) edit();
    await links.write();
    await changes.write(tally);
  }
  return tally;
}

/** Nothing updates an item whose owner has left the config. */
export async function frozenItemWarnings(
  context: ReadingContext,
  configured: readonly string[] | undefined,
): Promise<string[]> {
  if (!configured) return [];
  const warnings: string[] = [];
  for (const { connection } of await context.rows.find(connectionTable)) {
    if (configured.includes(connection)) continue;
    const { length } = await sharedItems(context, { connection, isOwner: true });
    if (length === 0) continue;
    warnings.push(
      `${connection} is no longer in the config, but still writes ${length} of this connection's items, so they are not updated. ` +
        `Run "shelfsync items hand-over ${connection} ${context.connection}".`,
    );
  }
  return warnings;
}

async function sharedItems(
  { connection, rows }: ReadingContext,
  others: Partial<LedgerEntry>,
): Promise<string[]> {
  const itemsOf = async (where: Partial<LedgerEntry>) => {
    const nos = new Set<string>();
    for (const table of ENTRY_TABLES) {
      const links = withFields(table, ['assignedKey', 'isOwner', 'deleted']);
      for (const { assignedKey } of await rows.find(links, { where: { ...where, deleted: false } }))
        if (assignedKey !== null) nos.add(assignedKey);
    }
    return nos;
  };
  const theirs = await itemsOf(others);
  return theirs.size === 0
    ? []
    : [...(await itemsOf({ connection }))].filter((no) => theirs.has(no));
}
