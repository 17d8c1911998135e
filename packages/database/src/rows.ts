import type { Json, Row } from '@shelfsync/mapping';
import { type SQL, sql } from 'drizzle-orm/sql';
import { column, commaList, type Dialect, type Execute, identifier } from './dialects/dialect.ts';
import { DatabaseError, isDatabaseError } from './errors.ts';
import { fieldsNamed, type StoredField, type StoredTable } from './stored-table.ts';

const KEY: StoredField = { no: 1, name: 'key', type: 'text' };

/** Which rows: those whose fields equal `where`, and are less than `below`. */
export interface Filter<R> {
  readonly where?: Partial<R>;
  readonly below?: Partial<R>;
  /** Leaves out the rows that hold one of these values. */
  readonly except?: { readonly [Name in keyof R]?: readonly (string | number)[] };
  /** @internal Any further condition, in the SQL that both databases speak. */
  readonly having?: SQL;
}

export interface Query<R> extends Filter<R> {
  /** Defaults to the table's key. */
  readonly orderBy?: readonly (keyof R & string)[];
  readonly descending?: boolean;
  readonly limit?: number;
  readonly offset?: number;
}

/** A table, and the indexed field by which its rows belong together with those of others. */
export interface Grouping {
  readonly table: StoredTable;
  readonly field: string;
}

/** Reads rows of any table. */
export class Reader {
  /** @internal */
  constructor(
    /** @internal */
    readonly dialect: Dialect,
    /** @internal */
    readonly execute: Execute,
    /** Queries to read in place of tables, by name. */
    private readonly standIns: ReadonlyMap<string, SQL> = new Map(),
  ) {}

  /** The rows that match any of `keys` in the fields `by`, in no order. No two keys may be alike. */
  async select<R>(
    table: StoredTable<R>,
    by: readonly string[],
    keys: readonly Partial<R>[],
    filter: Filter<R> = {},
  ): Promise<R[]> {
    if (keys.length === 0) return [];
    const fields = fieldsNamed(table, by);
    // A cross join keeps SQLite from scanning the table for each key.
    return this.#read(
      table,
      sql`${this.source(fields, keys)} cross join ${this.#from(table)} as stored
        where ${matching(fields)} and ${condition(table, filter)}`,
    );
  }

  async find<R>(table: StoredTable<R>, query: Query<R> = {}): Promise<R[]> {
    const direction = sql.raw(query.descending ? 'desc' : 'asc');
    const order = fieldsNamed(table, query.orderBy ?? table.key).map(
      (field) => sql`${column(field)} ${direction}`,
    );
    const limit = sql`limit ${query.limit ?? Number.MAX_SAFE_INTEGER} offset ${query.offset ?? 0}`;
    return this.#read(
      table,
      sql`(select * from ${this.#from(table)} as stored where ${condition(table, query)}
        order by ${commaList(order)} ${limit}) as stored`,
    );
  }

  async findOne<R>(table: StoredTable<R>, query: Query<R>): Promise<R | undefined> {
    return (await this.find(table, { ...query, limit: 1 }))[0];
  }

  async count<R>(table: StoredTable<R>, filter: Filter<R> = {}): Promise<number> {
    const [row] = await this.execute(
      sql`select count(*) as total from ${this.#from(table)} as stored where ${condition(table, filter)}`,
    );
    return Number(row?.total);
  }

  /** For each key, a hash of all the rows that hold it. The rows do not leave the database. */
  async hashRows(
    groupings: readonly Grouping[],
    keys: readonly string[],
  ): Promise<Map<string, string>> {
    if (keys.length === 0) return new Map();
    const { dialect } = this;
    const texts = groupings.map(({ table, field }) => {
      const rows = dialect.serializeRows(table.fields.map(column));
      return sql`coalesce((select ${rows} from ${identifier(table.name)} as stored
        where ${matching(fieldsNamed(table, [field]))}), '')`;
    });
    const hash = dialect.hash(sql.join(texts, sql` || ';' || `));
    const source = this.source(
      [KEY],
      keys.map((key) => ({ key })),
    );
    const pairs = await dialect.selectValues(this.execute, [given(0), hash], source);
    return new Map(pairs as [string, string][]);
  }

  /** Whether these tables hold just what they are given. A trigger, for one, may alter it. */
  async hasNoTriggers(tables: readonly StoredTable[]): Promise<boolean> {
    const queries = tables.map(({ name }) => this.dialect.triggersOf(name));
    return (await this.execute(sql.join(queries, sql` union all `))).length === 0;
  }

  /** The names of a table's columns: none if there is no such table. */
  async columns(table: string): Promise<Set<string>> {
    const rows = await this.execute(this.dialect.columnsOf(table));
    return new Set(rows.map(({ name }) => String(name).toLowerCase()));
  }

  /** @internal */
  protected source(fields: readonly StoredField[], rows: readonly object[]): SQL {
    return sql`(${this.dialect.rowSource(fields, rows as Row[])}) as given`;
  }

  #from({ name }: StoredTable<unknown>): SQL {
    return this.standIns.get(name) ?? identifier(name);
  }

  async #read<R>({ fields }: StoredTable<R>, from: SQL): Promise<R[]> {
    const { dialect } = this;
    const values = fields.map((field) => dialect.toJson(field, sql`stored.${column(field)}`));
    const columns = fields.map(({ name, type }) => ({ name, decode: dialect.fromJson[type] }));
    return (await dialect.selectValues(this.execute, values, from)).map((cells) => {
      const row: Row = {};
      let at = 0;
      for (const { name, decode } of columns) {
        const value = cells[at++] as Json;
        row[name] = decode && value !== null ? decode(value) : value;
      }
      return row as R;
    });
  }
}

/** Writes any number of rows with one statement for each set of fields that they hold. */
export class Transaction extends Reader {
  async insert<R>(table: StoredTable<R>, rows: readonly R[]): Promise<void> {
    for (const { fields, rows: alike } of byShape(table, rows)) {
      await this.execute(this.#insertion(table, fields, alike));
    }
  }

  /** Inserts rows, or where the key is taken sets the fields that they hold. */
  async upsert<R>(table: StoredTable<R>, rows: readonly R[]): Promise<void> {
    const key = commaList(fieldsNamed(table, table.key).map(column));
    for (const { fields, rows: alike } of byShape(table, rows)) {
      const sets = fields
        .filter(({ name }) => !table.key.includes(name))
        .map((field) => sql`${column(field)} = excluded.${column(field)}`);
      await this.execute(
        sql`${this.#insertion(table, fields, alike)}
          where true on conflict (${key}) do ${sets.length > 0 ? sql`update set ${commaList(sets)}` : sql`nothing`}`,
      );
    }
  }

  /** Sets the fields that each row holds, in the stored row with its key. */
  async update<R>(table: StoredTable<R>, rows: readonly Partial<R>[]): Promise<void> {
    const key = fieldsNamed(table, table.key);
    for (const { fields, rows: alike } of byShape(table, rows)) {
      const changed = fields.filter((field) => !key.includes(field));
      const sets = changed.map((field, at) => sql`${column(field)} = ${given(key.length + at)}`);
      await this.execute(
        sql`update ${identifier(table.name)} as stored set ${commaList(sets)}
          from ${this.source([...key, ...changed], alike)} where ${matching(key)}`,
      );
    }
  }

  async remove<R>(table: StoredTable<R>, keys: readonly Partial<R>[]): Promise<void> {
    if (keys.length === 0) return;
    const key = fieldsNamed(table, table.key);
    await this.execute(
      sql`delete from ${identifier(table.name)}
        where (${commaList(key.map(column))}) in (select * from ${this.source(key, keys)})`,
    );
  }

  async removeWhere<R>(table: StoredTable<R>, filter: Filter<R>): Promise<void> {
    await this.execute(
      sql`delete from ${identifier(table.name)} where ${condition(table, filter)}`,
    );
  }

  /** Sets fields in every row that a filter picks. */
  async updateWhere<R>(
    table: StoredTable<R>,
    filter: Filter<R>,
    values: Partial<R>,
  ): Promise<void> {
    const sets = fieldsNamed(table, Object.keys(values)).map(
      (field) => sql`${column(field)} = ${(values as Row)[field.name]}`,
    );
    await this.execute(
      sql`update ${identifier(table.name)} set ${commaList(sets)} where ${condition(table, filter)}`,
    );
  }

  /** If a constraint refuses what `work` writes, undoes all of it and leaves the transaction usable. */
  async attempt<T>(work: () => Promise<T>): Promise<T> {
    await this.execute(sql`savepoint attempt`);
    try {
      const violations = await this.#countDeferredViolations();
      const result = await work();
      if ((await this.#countDeferredViolations()) > violations)
        throw new DatabaseError('DATABASE_CONSTRAINT', 'FOREIGN KEY constraint failed');
      await this.execute(sql`release savepoint attempt`);
      return result;
    } catch (error) {
      // A full disk has already ended the transaction, and is the error to tell of.
      if (!isDatabaseError(error, 'DATABASE_CONSTRAINT')) throw error;
      await this.execute(sql`rollback to savepoint attempt`).catch(() => {
        throw new DatabaseError(
          'DATABASE_FAILED',
          `A trigger or constraint rolled back the whole page: ${error.message}`,
        );
      });
      await this.execute(sql`release savepoint attempt`);
      throw error;
    }
  }

  async #countDeferredViolations(): Promise<number> {
    const query = this.dialect.deferredViolations;
    return query ? Number((await this.execute(query))[0]?.total) : 0;
  }

  #insertion(table: StoredTable<unknown>, fields: StoredField[], rows: Row[]): SQL {
    return sql`insert into ${identifier(table.name)} (${commaList(fields.map(column))})
      select * from ${this.source(fields, rows)}`;
  }
}

function given(at: number): SQL {
  return sql.raw(`given.c${at}`);
}

function matching(fields: readonly StoredField[]): SQL {
  const pairs = fields.map((field, at) => sql`stored.${column(field)} = ${given(at)}`);
  return sql.join(pairs, sql` and `);
}

function condition<R>(
  table: StoredTable<R>,
  { where, below, except = {}, having }: Filter<R>,
): SQL {
  const compare = (values: object = {}, operator: SQL) =>
    Object.entries(values)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => {
        const [field] = fieldsNamed(table, [name]).map(column);
        return value === null ? sql`${field} is null` : sql`${field} ${operator} ${value}`;
      });
  const exceptions = Object.entries<readonly unknown[] | undefined>(except).flatMap(
    ([name, values = []]) => {
      const [field] = fieldsNamed(table, [name]).map(column);
      return values.map((value) => sql`${field} is distinct from ${value}`);
    },
  );
  const parts = [
    ...exceptions,
    ...compare(where, sql`=`),
    ...compare(below, sql`<`),
    sql`(${having ?? sql`true`})`,
  ];
  return sql.join(parts, sql` and `);
}

/** Groups rows by which fields they hold, since an absent field must not be written as null. */
function byShape(table: StoredTable<unknown>, rows: readonly unknown[]) {
  const shapes = new Map<string, { fields: StoredField[]; rows: Row[] }>();
  for (const row of rows as Row[]) {
    let absent = '';
    for (const { name } of table.fields) if (row[name] === undefined) absent += `${name} `;
    let shape = shapes.get(absent);
    if (!shape) {
      shape = { fields: table.fields.filter(({ name }) => row[name] !== undefined), rows: [] };
      shapes.set(absent, shape);
    }
    shape.rows.push(row);
  }
  return shapes.values();
}
