import type { Entity, EntitySet, Write, WriteOutcome } from '@shelfsync/delivery/contract';
import { type Part, type Properties, writeBatch } from './batch.ts';
import { addressOf, asCode, type Company, etagOf, literalOf } from './company.ts';

const GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Items, variants and the records of custom pages, which all work alike. */
export class Entities {
  #categoryId: Promise<string | undefined> | undefined;

  constructor(private readonly company: Company) {}

  async findByKey(set: EntitySet, keys: readonly Properties[]): Promise<(Entity | undefined)[]> {
    // `or` works within one field only. A connection's name, for one, would select far too much.
    const distinct = (field: string) => new Set(keys.map((key) => key[field])).size;
    const isConnection = (field: string) => Number(set.fields[field] === 'connection');
    const [field = ''] =
      set.name === 'itemVariants'
        ? set.key
        : set.key.toSorted(
            (a, b) => distinct(b) - distinct(a) || isConnection(a) - isConnection(b),
          );
    const found = await this.company.where(
      set.name,
      field,
      keys.map((key) => key[field] ?? null),
    );
    const textOf = (it: Properties) => set.key.map((name) => asCode(it[name])).join('\0');
    const byKey = new Map(found.map((entity) => [textOf(entity), entity]));
    return keys.map((key) => entityOf(set, byKey.get(textOf(key))));
  }

  async findById(set: EntitySet, ids: readonly string[]): Promise<(Entity | undefined)[]> {
    return (await this.company.byKeys(set.name, ids)).map((entity) => entityOf(set, entity));
  }

  async write(set: EntitySet, writes: readonly Write[]): Promise<WriteOutcome[]> {
    const { api, entitySet } = addressOf(set.name);
    const url = this.company.urlOf(entitySet);
    const parts: Part[] = [];
    for (const { id, version, values } of writes) {
      if (id) parts.push({ method: 'PATCH', url: `${url}(${id})`, etag: version, body: values });
      else parts.push({ method: 'POST', url, body: await this.#bodyOf(set, values) });
    }
    const batch = { name: `write-${entitySet}`, api, parts };
    return (await writeBatch(this.company.context.client, batch)).map((result) => {
      if ('kind' in result) return result;
      const entity = entityOf(set, result.body as Properties | undefined);
      return { kind: 'done', entity: entity && { ...entity, version: result.etag } };
    });
  }

  /** An item's POST with a category's code fails if the category has attributes. Its id works. */
  async #bodyOf(set: EntitySet, values: Properties): Promise<Properties> {
    const { itemCategoryCode: code, ...rest } = values;
    if (set.name !== 'items' || !code) return values;
    this.#categoryId ??= this.company
      .where('itemCategories', 'code', [code])
      .then((found) => found.find((it) => asCode(it.code) === code)?.id?.toString());
    const itemCategoryId = await this.#categoryId;
    return itemCategoryId ? { ...rest, itemCategoryId } : values;
  }
}

/** Its `id` is what stands between the brackets of its URL. */
function entityOf(set: EntitySet, values: Properties | undefined): Entity | undefined {
  if (typeof values !== 'object' || values === null) return undefined;
  const version = etagOf(values);
  const guid = [values.id, values.systemId].find((it) => GUID.test(String(it)));
  if (guid) return { id: String(guid), version, values };
  if (set.key.some((name) => values[name] === undefined)) return undefined;
  // A page that shows no system id is addressed by its key fields.
  const literal = (name: string) => encodeURIComponent(literalOf(values[name]));
  const id = set.key.map((name) => (set.key.length > 1 ? `${name}=` : '') + literal(name));
  return { id: id.join(','), version, values };
}
