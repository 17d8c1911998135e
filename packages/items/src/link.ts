// Moving a product, with its variants, to another item.
import { childRecordTable, ledgerTable } from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import { ChangeSet, SyncError, Tally, type WriteContext } from '@shelfsync/sync';
import { ITEM, ITEM_EXTENSION, VARIANT, VARIANT_EXTENSION } from '@shelfsync/tables';
import { asCode } from './aliases.ts';
import { ItemLinks } from './item-links.ts';
import { settleItem } from './ownership.ts';
import type { ProductEntry, VariantKey } from './product.ts';
import { detach, isSibling } from './takeover.ts';
import { readUnusualNos } from './user-items.ts';
import { ForeignCodes, readVariantCodes } from './variant-codes.ts';
import { readVariantItems } from './variant-items.ts';

/** The kind of the entry that stays on an item which its product has left. It shows who made the item. */
const LEFT_BEHIND = 'moved';
const SET_BY_ITEM = ['no', 'item_no', 'code', 'blocked'];

export async function linkProduct(
  context: WriteContext,
  externalId: string,
  itemNo: string,
): Promise<Tally> {
  const { rows, tables } = context;
  const tally = new Tally();
  const changes = new ChangeSet(rows, tables);
  const links = new ItemLinks(rows, []);
  const entry = await findProduct(context, links, externalId);
  const [from, to] = [String(entry.assignedKey), await findItemNo(context, itemNo)];
  await links.read([from, to]);
  const siblings = links.of(to).filter((other) => isSibling(entry, other));
  const rival = siblings.find(({ deleted }) => !deleted);
  if (rival && from !== to) {
    refuse(
      `Item ${to} is linked to ${rival.id} of the same store. If that is gone, sync with --full first; otherwise move it first.`,
    );
  }

  const oldItem = changes.row(ITEM, { no: from });
  const moving = entry.childKeys
    .filter(({ state }) => state !== 'deleted' && state !== 'replaced')
    .map((key) => ({
      key,
      row:
        key.code === undefined
          ? undefined
          : changes.row(VARIANT, { item_no: from, code: key.code }),
    }));
  await changes.read();
  const staysOwner = from === to && entry.isOwner;
  const marker = leaveMarker(links, { ...entry, isOwner: entry.isOwner && !staysOwner });
  for (const sibling of siblings.filter(({ deleted }) => deleted)) {
    leaveMarker(links, sibling);
    detach(links, sibling, entry);
  }

  const state = {
    aliases: [],
    ...entry.state,
    ...(!staysOwner && { values: entry.state?.values ?? offerIn(oldItem.stored) }),
  };
  links.update(entry, {
    assignedKey: to,
    isOwner: staysOwner,
    state,
    childKeys: moving.map(({ key }) => key),
  });
  const others = links.of(to).filter((other) => other !== entry);
  const stored = (await readVariantCodes(context, [to])).get(to) ?? [];
  // Within one item, a variant goes back to the code of the gone one that had its SKU.
  const earlier = others.map((it) =>
    it === marker
      ? {
          ...it,
          childKeys: it.childKeys.filter(({ id }) => !moving.some(({ key }) => key.id === id)),
        }
      : it,
  );
  const codes = new ForeignCodes(earlier, stored);
  const taken = new Set<string>();
  const edits = [repoint(changes, entry, entry.kind, entry.id, { item_no: to })];
  for (const { key, row } of moving) {
    if (key.code !== undefined) {
      key.code = chooseCode(key, codes, taken, from === to);
      key.values ??= offerIn(row?.stored);
      const target = changes.row(VARIANT, { item_no: to, code: key.code });
      if (codes.find(key.code)) key.linked = true;
      else {
        const values = {
          ...key.values,
          ...target.key,
          blocked: key.state !== undefined || key.archived === true,
        };
        edits.push(() => target.put(values));
        delete key.linked;
        delete key.values;
      }
    }
    const code = key.state ? {} : { variant_code: key.code };
    if (key.id !== undefined)
      edits.push(repoint(changes, entry, VARIANT_EXTENSION, key.id, { item_no: to, ...code }));
  }
  if (entry.parentId !== undefined) {
    const product = changes.row(ITEM_EXTENSION, {
      connection: entry.connection,
      external_id: entry.parentId,
    });
    edits.push(() => product.row?.item_no === from && product.patch({ item_no: to }));
  }

  const settling = [...new Set([from, to])].flatMap((no) => settleItem(changes, tally, links, no));
  await changes.read();
  for (const edit of [...edits, ...settling]) edit();
  await links.write();
  await changes.write(tally);
  // Most of them only say that the product took over from its own marker.
  const takeovers = tally.takeovers.splice(0);
  tally.takeovers.push(...takeovers.filter(({ to }) => to.connection !== entry.connection));
  tally.count(tally.changes.length > 0 ? 'updated' : 'unchanged');
  return tally;
}

/** Copies an entry as a deleted one, so that its rows are blocked, and can be taken over. */
function leaveMarker(links: ItemLinks, entry: ProductEntry): ProductEntry {
  const { parentId: _, ...own } = entry;
  const marker = links.load({
    ...own,
    kind: LEFT_BEHIND,
    id: `${entry.id} ${entry.assignedKey}`,
    assignedKey: null,
    isOwner: false,
    childKeys: [],
    state: null,
  });
  const childKeys = entry.childKeys.flatMap(({ id, sku, code, linked }): VariantKey[] =>
    code === undefined ? [] : [{ id, sku, code, linked, state: 'deleted' }],
  );
  links.update(marker, {
    assignedKey: entry.assignedKey,
    isOwner: marker.isOwner || entry.isOwner,
    childKeys: [
      ...marker.childKeys.filter(
        ({ code, linked }) => !linked && !childKeys.some((key) => key.code === code && !key.linked),
      ),
      ...childKeys,
    ],
    deleted: true,
    state: { aliases: [] },
  });
  return marker;
}

function chooseCode(
  { sku, code = '' }: VariantKey,
  codes: ForeignCodes,
  taken: Set<string>,
  isSameItem: boolean,
): string {
  const own = isSameItem || !codes.find(code) ? code : codes.linkByCode(code, sku);
  let chosen = [codes.linkBySku(sku), sku && codes.linkByCode(sku, sku), own].find(
    (it) => it && !taken.has(it),
  );
  for (let attempt = 2; !chosen; attempt++) {
    // No longer than the code, which is known to fit its field.
    const other = `${code.slice(0, -String(attempt).length - 1)}-${attempt}`;
    if (!taken.has(other) && !codes.find(other)) chosen = other;
  }
  taken.add(chosen);
  return chosen;
}

function repoint(
  changes: ChangeSet,
  { connection }: ProductEntry,
  table: string,
  id: string,
  values: Row,
) {
  const row = changes.row(table, { connection, external_id: id });
  return () => row.patch(values);
}

/** A stored row, less what only its item decides. */
function offerIn(row: Row = {}): Row {
  return Object.fromEntries(Object.entries(row).filter(([name]) => !SET_BY_ITEM.includes(name)));
}

async function findProduct(
  { connection, rows }: WriteContext,
  links: ItemLinks,
  id: string,
): Promise<ProductEntry> {
  const [product] = await rows.find(ledgerTable, {
    where: { connection, id, kind: ITEM_EXTENSION },
  });
  const [variant] = await rows.find(childRecordTable, { where: { connection, id } });
  const variants = product ? await readVariantItems(rows, links, [product]) : [];
  const found = product?.assignedKey
    ? product
    : (variant ?? (variants.length === 1 ? variants[0] : undefined));
  if (found?.assignedKey && !found.deleted) return links.load(found);
  if (variants.length > 1)
    refuse(
      `Each variant of ${id} is an item. Give the id of one: ${variants.map((it) => it.id).join(', ')}.`,
    );
  return refuse(
    product || variant
      ? `${id} is no longer in the store.`
      : `No product with the id ${id} has been synced.`,
  );
}

async function findItemNo(context: WriteContext, no: string): Promise<string> {
  const table = context.tables.get(ITEM);
  const code = String(asCode(no));
  for (const spelling of [no, code, ...((await readUnusualNos(context)).get(code) ?? [])]) {
    if (table && (await context.rows.count(table, { where: { no: spelling } })) > 0)
      return spelling;
  }
  return refuse(`There is no item ${no}. Enter it in the table item first.`);
}

function refuse(message: string): never {
  throw new SyncError('USAGE', message);
}
