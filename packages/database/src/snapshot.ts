import { setImmediate } from 'node:timers/promises';
import type { Row } from '@shelfsync/mapping';
import { sql } from 'drizzle-orm/sql';
import { readBatches } from './batches.ts';
import { createTable } from './ddl.ts';
import { identifier } from './dialects/dialect.ts';
import { Reader } from './rows.ts';
import { fieldsNamed, type StoredTable } from './stored-table.ts';

/** The database as it was at one moment. It holds up no writer. */
export class Snapshot extends Reader {
  #keySets = 0;

  /** A set of a table's keys that may be larger than memory. It ends with the snapshot. */
  async keySet(of: StoredTable): Promise<KeySet> {
    const fields = fieldsNamed(of, of.key);
    const table = { no: 0, name: `shelfsync_keys_${++this.#keySets}`, key: of.key, fields };
    await this.execute(createTable(this.dialect, table, 'temporary table'));
    return {
      add: async (keys) => {
        if (keys.length === 0) return;
        await this.execute(sql`insert into ${identifier(table.name)}
          select * from ${this.source(fields, keys)} where true on conflict do nothing`);
        // SQLite answers without yielding, which would keep a signal from stopping the process.
        await setImmediate();
      },
      batches: () => readBatches<Row>(this, table),
    };
  }
}

export interface KeySet {
  add(keys: readonly Row[]): Promise<void>;
  batches(): AsyncIterable<Row[]>;
}
