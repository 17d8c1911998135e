// A record is known by its id, so a mapping that gives other ids would store every record again.
import { type Identity, ledgerTable } from '@shelfsync/database';
import type { RecordNode } from '@shelfsync/mapping';
import type { Connection, ConnectionStream } from '../connection.ts';
import { SyncError } from '../errors.ts';
import { digestOf, hasExternalId } from '../map/identify.ts';
import type { RowReader } from '../write/row-store.ts';
import { readStreamState } from './stream-state.ts';

type IdRow = Identity['rows'][number];

/** Refuses a stream whose records would be identified otherwise than those stored. Gives its identity. */
export async function checkIdentity(
  rows: RowReader,
  connection: Connection,
  stream: ConnectionStream,
  isAccepted = false,
): Promise<Identity> {
  const now = [...stream.mappings].flatMap(([mapping, { nodes }]) => idRowsOf(mapping, nodes));
  const settings = connection.rules.flatMap(({ fixedSetting }) => fixedSetting ?? []);
  const identity = { settings, rows: now.map(({ node: _, ...row }) => row) };
  const { identity: earlier } = await readStreamState(rows, connection, stream);
  const hasRecords = async (where: object) =>
    (
      await rows.find(ledgerTable, {
        where: { connection: connection.name, deleted: false, ...where },
        limit: 1,
      })
    ).length > 0;

  const before = earlier?.settings ?? [];
  if (before.join() !== settings.join() && (await hasRecords(earlier ? {} : { mapping: null }))) {
    const change = settings.length > 0 ? `without "${settings}"` : `with "${before}"`;
    throw new SyncError(
      'MAPPING',
      `It was synced ${change}, and a synced connection cannot change that. Undo the change, or sync into a new database.`,
    );
  }
  if (isAccepted) return identity;

  for (const old of earlier?.rows ?? (await format1Rows(connection, stream, hasRecords))) {
    const own = now.filter(({ mapping }) => mapping === old.mapping);
    const change = describeChange(connection, old, own, earlier?.rows ?? []);
    if (
      !change ||
      !((await hasRecords({ mapping: old.mapping })) || (await hasRecords({ mapping: null })))
    )
      continue;
    throw new SyncError(
      'MAPPING',
      `The mapping now identifies records differently, so each could be stored a second time: ${change}. ` +
        `Undo the edit, or if it is meant, run "shelfsync sync ${connection.name} --accept-mapping" once.`,
    );
  }
  return identity;
}

/** The nodes that give external ids, and if no main one does, those whose keys name the records. */
function idRowsOf(mapping: string, nodes: readonly RecordNode[]): (IdRow & { node: RecordNode })[] {
  const hasIds = nodes.some(({ parent, table }) => !parent && hasExternalId(table));
  return nodes
    .filter(({ parent, table }) => hasExternalId(table) || (!hasIds && !parent))
    .map((node) => ({
      mapping,
      table: node.table.name,
      isMain: !node.parent,
      digest: digestOf(node.keyRule),
      node,
    }));
}

function describeChange(
  { tables }: Connection,
  old: IdRow,
  now: readonly (IdRow & { node: RecordNode })[],
  earlier: readonly IdRow[],
): string | undefined {
  const isSame = (a: IdRow, b: IdRow) =>
    a.mapping === b.mapping && a.table === b.table && a.digest === b.digest;
  const inTable = now.filter(({ table }) => table === old.table);
  if (inTable.length > 0) {
    const isKept = old.digest === '' || inTable.some((row) => isSame(row, old));
    const edited = isKept
      ? undefined
      : inTable.find((row) => !earlier.some((it) => isSame(row, it)));
    return edited && `${keyRowOf(edited.node)} has changed`;
  }
  const main = now.find(({ isMain }) => isMain);
  if (!old.isMain || !main) return undefined;
  // Records that gain an external id keep their keys, and a table beside the one that names them may go.
  const table = tables.find(({ name }) => name === old.table);
  const gainsIds = table && !hasExternalId(table) && hasExternalId(main.node.table);
  const wasFirst =
    earlier.find(({ mapping, isMain }) => mapping === old.mapping && isMain)?.table ?? old.table;
  if (gainsIds || wasFirst !== old.table) return undefined;
  return `it no longer fills ${old.table}.${table?.key.filter((name) => name !== 'connection').join(', ') ?? 'external_id'}, and ${keyRowOf(main.node)} is the id instead`;
}

function keyRowOf({ table, elements, sequence }: RecordNode): string {
  const element = elements.find(({ field }) => table.key.includes(field));
  return `sequence ${element?.sequence ?? sequence} (${table.name}.${element?.field ?? table.key[0]})`;
}

/** Format 1 kept no identity, but its ledger shows which table gave the ids. */
async function format1Rows(
  { tables, mappings }: Connection,
  stream: ConnectionStream,
  hasRecords: (where: object) => Promise<boolean>,
): Promise<IdRow[]> {
  const [mapping] = stream.mappings.keys();
  const isGiven = (name: string) =>
    [...mappings.values()].some(({ nodes }) => nodes.some(({ table }) => table.name === name));
  const rows: IdRow[] = [];
  for (const { name } of tables.filter((it) => hasExternalId(it) && !isGiven(it.name))) {
    if (mapping && !stream.optional && (await hasRecords({ kind: name, mapping: null })))
      rows.push({ mapping, table: name, isMain: true, digest: '' });
  }
  return rows;
}
