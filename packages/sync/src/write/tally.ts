import type {
  ChangedRow,
  Counts,
  DeferredPage,
  Reject,
  TableCounts,
  Takeover,
} from '@shelfsync/database';
import type { Problem, Unit } from '@shelfsync/mapping';

const MAX_NAMES = 10;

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
  /** How often each was given, and the first of the records that it was about. */
  readonly warnings = new Map<string, { times: number; names: string[] }>();
  derivedKeys = 0;
  /** The newest of the store's own record times, and the newest that is not in the future. */
  newest = '';
  newestPast = '';
  /** In the order that they were written. */
  readonly changes: ChangedRow[] = [];
  readonly takeovers: Takeover[] = [];
  /** The records that wait for the end of the pass. */
  readonly deferred: DeferredPage['waiting'] = [];
  /** The records that must follow in another batch, after one with the same id. */
  readonly postponed = new Set<Unit>();
  /** Those that were stored. */
  readonly units: Unit[] = [];
  /** Each as it is kept, and its problems with their paths in the page. */
  readonly rejects: { kept: Reject; problems: readonly Problem[] }[] = [];

  count(outcome: 'created' | 'updated' | 'unchanged' | 'rejected'): void {
    this.counts.seen++;
    this.counts[outcome]++;
  }

  sawVersion(version: string | null, readAt: string): void {
    if (version && version > this.newest) this.newest = version;
    if (version && version > this.newestPast && version <= readAt) this.newestPast = version;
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

  warn(text: string, names: readonly string[] = [], times = 1): void {
    const earlier = this.warnings.get(text) ?? { times: 0, names: [] };
    this.warnings.set(text, {
      times: earlier.times + times,
      names: [...earlier.names, ...names].slice(0, MAX_NAMES),
    });
  }

  listWarnings(): string[] {
    return [...this.warnings].map(([text, { times, names }]) => {
      if (names.length === 0) return times > 1 ? `${text} (${times} times)` : text;
      return `${text} (${names.join(', ')}${times > names.length ? ` and ${times - names.length} more` : ''})`;
    });
  }

  /** Takes in all of another. */
  add(other: Tally): void {
    this.addFigures(other);
    for (const change of other.changes) this.changes.push(change);
    for (const takeover of other.takeovers) this.takeovers.push(takeover);
    for (const record of other.deferred) this.deferred.push(record);
    for (const unit of other.postponed) this.postponed.add(unit);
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

  addCounts(other: Pick<Tally, 'counts' | 'tables'>): void {
    addNumbers(this.counts, other.counts);
    for (const [name, counts] of Object.entries(other.tables)) addNumbers(this.table(name), counts);
  }

  /** Takes in another's numbers and warnings, which do not grow with the store. */
  addFigures(other: Tally): this {
    this.addCounts(other);
    for (const [text, { times, names }] of other.warnings) this.warn(text, names, times);
    this.derivedKeys += other.derivedKeys;
    this.sawVersion(other.newest, '');
    this.sawVersion(other.newestPast, other.newestPast);
    return this;
  }
}

export function addNumbers<Key extends string>(
  sum: Record<Key, number>,
  more: Record<Key, number>,
): void {
  for (const key in more) sum[key] += more[key];
}
