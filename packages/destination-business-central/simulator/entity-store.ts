import { type Entity, type EntitySchema, NO_GUID, type Property } from './schema.ts';

/** An error as the API gives it. */
export class Refusal extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly status = 400,
  ) {
    super(message);
  }
}

/** What all the stores of a company share. */
export class Journal {
  #count = 0;
  #undo: (() => void)[] | undefined;

  constructor(readonly clock: { now(): number }) {}

  next(): number {
    return ++this.#count;
  }

  onRollBack(undo: () => void): void {
    this.#undo?.push(undo);
  }

  /** Undoes all of `work` if it throws. */
  transaction<T>(work: () => T): T {
    const outer = this.#undo;
    const own: (() => void)[] = [];
    this.#undo = own;
    try {
      const result = work();
      outer?.push(...own);
      return result;
    } catch (error) {
      this.#undo = undefined;
      for (const undo of own.reverse()) undo();
      throw error;
    } finally {
      this.#undo = outer;
    }
  }
}

const BLANKS: Readonly<Record<string, unknown>> = {
  decimal: 0,
  integer: 0,
  boolean: false,
  guid: NO_GUID,
  date: '0001-01-01',
  time: '0001-01-01T00:00:00Z',
};

/** The entities of one set. None is changed in place. */
export class EntityStore {
  readonly #byId = new Map<string, Entity>();
  /** For each property that has been searched, the ids by value. */
  readonly #indexes = new Map<string, Map<unknown, Set<string>>>();

  constructor(
    readonly name: string,
    readonly schema: EntitySchema,
    private readonly journal: Journal,
  ) {}

  get all(): Entity[] {
    return [...this.#byId.values()];
  }

  get(id: unknown): Entity | undefined {
    return this.#byId.get(String(id));
  }

  where(name: string, value: unknown): Entity[] {
    let index = this.#indexes.get(name);
    if (!index) {
      index = new Map();
      this.#indexes.set(name, index);
      for (const entity of this.#byId.values()) addTo(index, entity[name], String(entity.id));
    }
    return [...(index.get(value) ?? [])].map((id) => this.get(id) as Entity);
  }

  /** By the values of its key. */
  find(...key: unknown[]): Entity | undefined {
    const names = this.schema.key ?? [];
    return this.where(names[0] ?? 'id', key[0]).find((it) =>
      names.every((name, at) => it[name] === key[at]),
    );
  }

  add(values: Entity): Entity {
    const blanks = Object.entries(this.schema.properties).map(([name, { type, options }]) => [
      name,
      options?.[0] ?? BLANKS[type] ?? '',
    ]);
    const id = `${this.journal.next().toString(16).padStart(8, '0')}-0000-4000-8000-000000000000`;
    return this.#save({ ...Object.fromEntries(blanks), ...values, id });
  }

  update(id: unknown, change: Entity): Entity {
    return this.#save({ ...this.get(id), ...change });
  }

  remove(id: unknown): void {
    this.#put(String(id), undefined);
  }

  /** A request's body as it would be stored. */
  parse(body: Entity): Entity {
    const entries = Object.entries(body).map(([name, value]) => {
      const property = this.property(name);
      if (property.isReadOnly) {
        throw new Refusal('BadRequest_InvalidOperation', `Control '${name}' is read-only.`);
      }
      return [name, parseValue(property, value, 'Application_StringExceededLength')];
    });
    return Object.fromEntries(entries);
  }

  property(name: string): Property {
    const property = this.schema.properties[name];
    if (property) return property;
    throw new Refusal(
      'BadRequest',
      `Could not find a property named '${name}' on type '${this.name}'.`,
    );
  }

  #save(values: Entity): Entity {
    const key = this.schema.key?.map((name) => values[name]);
    const holder = key && this.find(...key);
    if (holder && holder.id !== values.id) {
      throw new Refusal(
        'Internal_EntityWithSameKeyExists',
        `The record already exists in ${this.name}: ${key}.`,
      );
    }
    const entity: Entity = { ...values, '@odata.etag': `W/"${this.journal.next()}"` };
    if ('lastModifiedDateTime' in entity) {
      entity.lastModifiedDateTime = new Date(this.journal.clock.now()).toISOString();
    }
    this.#put(String(values.id), entity);
    return entity;
  }

  #put(id: string, entity: Entity | undefined): void {
    const old = this.get(id);
    for (const [name, index] of this.#indexes) {
      if (old && old[name] !== entity?.[name]) index.get(old[name])?.delete(id);
      if (entity) addTo(index, entity[name], id);
    }
    if (entity) this.#byId.set(id, entity);
    else this.#byId.delete(id);
    this.journal.onRollBack(() => this.#put(id, old));
  }
}

function addTo(index: Map<unknown, Set<string>>, value: unknown, id: string): void {
  index.set(value, (index.get(value) ?? new Set<string>()).add(id));
}

export function parseValue(
  { type, length, options }: Property,
  value: unknown,
  tooLong: string,
): unknown {
  const expected = { decimal: 'number', integer: 'number', boolean: 'boolean' }[type as string];
  if (typeof value !== (expected ?? 'string'))
    throw new Refusal('BadRequest', 'Invalid Request Body');
  if (typeof value !== 'string') return value;
  if (options && !options.includes(value))
    throw new Refusal('Unknown', `'${value}' is not an option.`);
  const text = type === 'code' ? value.trim().toUpperCase() : value;
  if (text.length <= (length ?? text.length)) return text;
  throw new Refusal(
    tooLong,
    `The length of the string is ${text.length}, but it must be less than or equal to ${length} characters. Value: ${text}`,
  );
}
