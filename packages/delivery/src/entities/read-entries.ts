import type { Delivery, StoredTable } from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import type { EntitySet } from '../contract.ts';
import type { DeliveryRun } from '../delivery-run.ts';
import { personalFields } from '../destination.ts';
import { idText, isDeleted, type RowId, rowIdOf, rowKeyOf } from '../rows.ts';
import { Entry } from './entry.ts';

/** The set that must have a row's related record first, such as a variant's item. */
interface Parent {
  readonly set: EntitySet;
  idOf(row: Row): RowId | undefined;
}

/** Turns a table's rows into entries. It leaves out, and accounts for, those that cannot be sent. */
export class EntryReader {
  readonly #parent: Parent | undefined;
  readonly #personal: readonly string[];
  /** Whether rows with different keys could have the same key in the destination. */
  readonly #mayShareKeys: boolean;

  constructor(
    private readonly run: DeliveryRun,
    private readonly set: EntitySet,
    private readonly table: StoredTable,
  ) {
    this.#parent = this.#findParent();
    this.#personal = personalFields(set, [table]);
    this.#mayShareKeys = !table.key.every((name) => set.key.some((it) => set.fields[it] === name));
  }

  async read(rows: readonly Row[]): Promise<Entry[]> {
    const { run, set, table } = this;
    const parent = this.#parent;
    const ids = rows.map((row) => rowIdOf(table.key, row));
    const states = await run.recall(set.name, ids);
    const parentIds = rows.map((row) => parent?.idOf(row));
    const parents = await run.recall(
      parent?.set.name ?? '',
      parentIds.flatMap((id) => id ?? []),
    );

    const entries: Entry[] = [];
    for (const [at, row] of rows.entries()) {
      const id = ids[at] as RowId;
      const state = states.get(idText(id)) ?? run.unsent(set.name, table, id, {});
      const reference = this.#referenceOf(row);
      if (state.reference !== null && state.reference !== reference) this.#forget(state);
      if (reference === null) {
        run.clearReject(state);
        continue;
      }
      const parentId = parentIds[at];
      if (parentId && !this.#follow(state, parents.get(idText(parentId)))) continue;
      entries.push(this.#entryOf(row, state));
    }
    return this.#assignReferences(entries);
  }

  /** Null for a row that has no key in the destination, or has given it up. */
  #referenceOf(row: Row): string | null {
    const key = this.set.key.map((name) => row[this.set.fields[name] ?? ''] ?? '');
    if (key.includes('') || (this.#mayShareKeys && isDeleted(row))) return null;
    return referenceOf(key.map((_, at) => this.#encode(row, this.set.key[at] ?? '')));
  }

  #encode(row: Row, name: string): Row[string] {
    const { type } = this.run.destination;
    const field = this.table.fields.find((it) => it.name === this.set.fields[name]);
    const value = row[field?.name ?? ''] ?? null;
    return field && type.encode ? type.encode(value, field.type) : value;
  }

  #entryOf(row: Row, state: Delivery): Entry {
    const { fields } = this.set;
    const names = Object.keys(fields);
    const values = Object.fromEntries(names.map((name) => [name, this.#encode(row, name)]));
    const filled = names.filter((name) => (row[fields[name] ?? ''] ?? null) !== null);
    return new Entry(this.set, state, values, filled, this.#personal);
  }

  /** Whether the related record is there. If that was created anew, this one went with the old. */
  #follow(state: Delivery, parent: Delivery | undefined): boolean {
    const { run } = this;
    if (!parent?.remoteId) {
      if (run.options.dryRun && !parent?.refused) return true;
      run.clearReject(state);
      run.warn(
        `A row of ${this.table.name} waits for its ${this.#parent?.set.table} to be delivered.`,
      );
      return false;
    }
    if (state.parentId !== null && state.parentId !== parent.remoteId) this.#forget(state);
    state.parentId = parent.remoteId;
    return true;
  }

  #forget(state: Delivery): void {
    this.run.update(state, this.run.unsent(this.set.name, this.table, state, {}));
  }

  /** Two rows that wrote one record would undo each other's values, so the later is rejected. */
  async #assignReferences(entries: readonly Entry[]): Promise<Entry[]> {
    const { run, set } = this;
    const referenceFor = (entry: Entry) => referenceOf(Object.values(entry.pick(set.key)));
    const lacking = entries.filter(({ state }) => state.reference === null);
    // Keys that were just given up must be free by now.
    if (lacking.length > 0 && this.#mayShareKeys) await run.commit();
    const holders = await run.holders(set.name, lacking.map(referenceFor));
    return entries.filter((entry) => {
      const { state } = entry;
      if (state.reference !== null) return true;
      const reference = referenceFor(entry);
      const holder = holders.get(reference) ?? state;
      if (idText(holder) !== idText(state)) {
        const other = Object.values(rowKeyOf(holder)).join(' / ');
        run.reject(state, `The row ${other} already has the key ${reference} in ${set.name}.`);
        return false;
      }
      holders.set(reference, state);
      state.reference = reference;
      return true;
    });
  }

  #findParent(): Parent | undefined {
    const { run, set, table } = this;
    const sets = run.destination.type.entitySets(run.destination.settings);
    const position = sets.findIndex(({ name }) => name === set.name);
    for (const { name, relation } of table.fields) {
      const parent = sets.slice(0, position).find((it) => {
        return relation === `${it.table}.${run.tables.get(it.table)?.key.join()}`;
      });
      const [key] = run.tables.get(parent?.table ?? '')?.key ?? [];
      if (!parent || !key || !Object.values(set.fields).includes(name)) continue;
      return {
        set: parent,
        idOf: (row) => (row[name] ? rowIdOf([key], { [key]: row[name] }) : undefined),
      };
    }
    return undefined;
  }
}

function referenceOf(key: readonly unknown[]): string {
  const parts = key.map((value) => String(value).trim().toUpperCase());
  return parts.map((part) => (key.length > 1 ? part.replaceAll('/', '//') : part)).join(' / ');
}
