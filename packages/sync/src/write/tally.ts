import type { ChangedRow, Counts, Reject, TableCounts } from '@shelfsync/database';
import type { Problem, Unit } from '@shelfsync/mapping';

/** The counts, changes and rejects of some writing. It counts only once its transaction has committed. */
export class Tally {
  readonly counts: Counts = {
    seen: 0,
    created: 0,
    updated: 0,
    unchanged: 0,
    deleted: 0,
    rejected: 0,
  };
  readonly tables: Record<string, TableCounts> = Object.create(null);
  /** How often each was given. */
  readonly warnings = new Map<string, number>();
  derivedKeys = 0;
  /** The newest of the store's own record times. */
  newest = '';
  /** In the order that they were written. */
  readonly changes: ChangedRow[] = [];
  /** Those that were stored. */
  readonly units: Unit[] = [];
  /** Each as it is kept, and its problems with their paths in the page. */
  readonly rejects: { kept: Reject; problems: readonly Problem[] }[] = [];

  count(outcome: 'created' | 'updated' | 'unchanged' | 'rejected'): void {
    this.counts.seen++;
    this.counts[outcome]++;
  }

  sawVersion(version: string | null): void {
    if (version && version > this.newest) this.newest = version;
  }

  /** The counts in this order of tables, whichever was written first. */
  tablesIn(order: Iterable<string>): Record<string, TableCounts> {
    const counted = [...order].filter((name) => Object.hasOwn(this.tables, name));
    return Object.fromEntries(counted.map((name) => [name, this.table(name)]));
  }

  table(name: string): TableCounts {
    this.tables[name] ??= { created: 0, updated: 0, unchanged: 0, deleted: 0 };
    return this.tables[name];
  }

  warn(text: string, times = 1): void {
    this.warnings.set(text, (this.warnings.get(text) ?? 0) + times);
  }

  listWarnings(): string[] {
    return [...this.warnings].map(([text, times]) =>
      times > 1 ? `${text} (${times} times)` : text,
    );
  }

  /** Takes in all of another. */
  add(other: Tally): void {
    this.addFigures(other);
    for (const change of other.changes) this.changes.push(change);
    for (const unit of other.units) this.units.push(unit);
    for (const reject of other.rejects) this.rejects.push(reject);
  }

  /** For a second writing of records that are counted already: all but its figures. */
  withoutCounts(): Tally {
    const rest = new Tally();
    for (const change of this.changes) rest.changes.push(change);
    rest.units.push(...this.units);
    rest.rejects.push(...this.rejects);
    rest.counts.rejected = this.counts.rejected;
    return rest;
  }

  /** Takes in another's numbers and warnings, which do not grow with the store. */
  addFigures(other: Tally): this {
    addNumbers(this.counts, other.counts);
    for (const [name, counts] of Object.entries(other.tables)) addNumbers(this.table(name), counts);
    for (const [text, times] of other.warnings) this.warn(text, times);
    this.derivedKeys += other.derivedKeys;
    this.sawVersion(other.newest);
    return this;
  }
}

export function addNumbers<Key extends string>(
  sum: Record<Key, number>,
  more: Record<Key, number>,
): void {
  for (const key in more) sum[key] += more[key];
}
