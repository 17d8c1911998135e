// How the engine and the rules of the built-in tables meet.
import type {
  ChangedRow,
  LedgerEntry,
  SavedPage,
  TablesByName,
  TakeoverRequest,
} from '@shelfsync/database';
import type { Secrets } from '@shelfsync/http';
import type { MappedRecord, Mapping, Problem, Row, Table, Unit } from '@shelfsync/mapping';
import type { PersonalFields } from './personal-data.ts';
import type { ChangeSet, Edit, TrackedRow } from './write/change-set.ts';
import type { RowReader, RowStore } from './write/row-store.ts';
import type { Tally } from './write/tally.ts';

/** What is special about a family of tables, such as the items. The engine itself names no table. */
export interface TableRules {
  /** What messages call one of its records, such as `product`. */
  readonly noun: string;
  /** A setting, as the config has it, that cannot change once records are stored. */
  readonly fixedSetting?: string;
  /** Turns a mapped unit into the rows that are to be stored. */
  reshape?(unit: Unit): Unit;
  /** If the unit is one of its records: the row whose key is the record's id. */
  identify(unit: Unit): MappedRecord | undefined;
  /** Whether the rules mark their records' rows in this table. The engine marks all other rows. */
  manages(table: Table): boolean;
  /** A master table's flag for rows that no store has. The user's own rows there are never written. */
  blockedFieldOf?(table: Table): string | undefined;
  /** The indexed field that holds a record's `assignedKey`. Checksums find its rows by that. */
  keyFieldOf?(table: Table): string | undefined;
  /** Is given every batch, whoever's records it holds. */
  begin(batch: Batch): BatchRules;
  /** The edits that mark the rows of deleted records. It may change the entries. */
  markDeleted(
    context: WriteContext,
    changes: ChangeSet,
    entries: readonly LedgerEntry[],
    tally: Tally,
  ): Promise<Edit[]>;
  /** What a user should know after each pass. */
  warnings?(context: ReadingContext): Promise<string[]>;
  /** Fills in what the ledger entries of format 1 lack. */
  upgradeLedger?(context: WriteContext): Promise<void>;
  /** The edits that its tables need once a transaction has written these rows, of any table. */
  follow?(
    context: ReadingContext,
    changes: ChangeSet,
    written: readonly ChangedRow[],
  ): Promise<Edit[]>;
  /** When the store made one of its records, as an ISO time. */
  createdAt?(unit: Unit): string | undefined;
  /** The ids of a mapping's records that are still expected to change, such as open orders. */
  openIds?(context: ReadingContext, mapping: Mapping): Promise<string[]>;
}

/** The rules' part in writing one batch, in the order of these calls. Write nothing in the first: if it gives a record a problem, the batch begins again. */
export interface BatchRules {
  /** Fills each record's `assigned`, or gives it a problem. */
  assignKeys(): Promise<void>;
  /** Once the stored rows are read: says in `linked` which of them a record may not write. */
  resolveOwnership(): Promise<void>;
  /** Once the mapped values are set: any further edits, each with the record that causes it. */
  finish(): Promise<[PendingRecord, Edit][]>;
}

/** One connection's view of the database, outside any transaction. */
export interface ReadingContext {
  readonly connection: string;
  readonly rows: RowReader;
  /** Each table comes after those that it relates to. */
  readonly tables: TablesByName;
  readonly rules: readonly TableRules[];
  /** To be masked in whatever is kept beside the rows. */
  readonly secrets: Secrets;
  /** Where the stream's documents hold people's details, and whether those are stored. */
  readonly personal?: { readonly fields: PersonalFields; readonly isStored: boolean };
}

/** The same, inside a transaction. */
export interface WriteContext extends ReadingContext {
  readonly rows: RowStore;
}

/** Where a document came from. */
export interface Origin extends Omit<SavedPage, 'payload' | 'connection'> {
  /** Set for a saved page, which gives way to anything that was read after it. */
  readonly saved?: boolean;
  /** Set for a reject's payload: where the record stood in its page. */
  readonly at?: { readonly path: string; readonly position: number };
  /** Records seen on this page or a later one have been counted by the run already. */
  readonly countedFrom?: number;
  /** Set for a page from the store: whether the store can be asked for a record that this pass has seen, and for one that it has not. */
  readonly canConfirm?: { readonly seen: boolean; readonly unseen: boolean };
  /** Set for a deferred page: what the end of its pass has shown. */
  readonly findings?: Findings;
}

export interface Findings {
  /** The ids of the predecessors that are gone, and of those of which that is still not known. */
  readonly gone: ReadonlySet<string>;
  readonly unknown: ReadonlySet<string>;
  /** The keys that several new records ask for. */
  readonly contested: ReadonlySet<string>;
}

/** One of a store's records, mapped. */
export interface SourceRecord {
  readonly unit: Unit;
  readonly id: string;
  readonly kind: string;
  /** Whether the id is the store's own, and so unique. Otherwise it is a mapped key, such as a SKU. */
  readonly external: boolean;
  /** The store's time for this version of it. */
  readonly version: string | null;
  /** Those whose record it is, if any. */
  readonly rules: TableRules | undefined;
  /** Stands for its content, when that is needed to tell two records with one id apart. */
  readonly digest: string | null;
  /** A hash of what the store gave, if the record can have a checksum. */
  readonly sourceHash: string | null;
  readonly problems: readonly Problem[];
  /** If there are any, it waits for the end of the pass. */
  readonly requests?: readonly TakeoverRequest[];
}

/** A record inside a transaction, on its way into the tables. */
export interface PendingRecord extends SourceRecord {
  /** What the ledger held of it. */
  readonly before: LedgerEntry | undefined;
  /** What the ledger is going to hold. */
  readonly entry: LedgerEntry;
  /** Those from the mapping, and any found since. */
  readonly problems: Problem[];
  readonly requests: TakeoverRequest[];
  /** The key values that the rules have chosen for its rows. */
  readonly assigned: Map<MappedRecord, Row>;
  /** Where each of its rows goes. */
  readonly rows: Map<MappedRecord, TrackedRow>;
  /** Rows that someone else created, and whose fields are not this record's to write. */
  readonly linked: Set<MappedRecord>;
  derivedKeys: number;
  changed: boolean;
}

/** Records that are written together. No two have the same id. */
export interface Batch {
  readonly context: WriteContext;
  readonly mapping: Mapping;
  readonly origin: Origin;
  readonly records: readonly PendingRecord[];
  readonly changes: ChangeSet;
  readonly tally: Tally;
}

export function isSound({ problems, requests }: SourceRecord): boolean {
  return problems.length === 0 && !requests?.length;
}

/** Whether a record has listed all its rows in a table, so that any other row has left it. */
export function listsAllOf({ nodes }: Mapping, { unit }: SourceRecord, table: string): boolean {
  return (
    nodes.some((node) => node.table.name === table) &&
    !unit.unlisted.some((node) => node.table.name === table)
  );
}
