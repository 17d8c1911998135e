import { EntityStore, type Journal, Refusal } from './entity-store.ts';
import { type Entity, type EntitySchema, SCHEMAS } from './schema.ts';

type SetName = keyof typeof SCHEMAS;

const SETUP: Partial<Record<SetName, readonly string[]>> = {
  generalProductPostingGroups: ['RETAIL'],
  inventoryPostingGroups: ['RESALE'],
  unitsOfMeasure: ['PCS'],
  itemCategories: ['WEB'],
  taxGroups: ['STANDARD'],
  currencies: ['USD', 'EUR', 'GBP', 'CAD'],
  countriesRegions: ['US', 'CA', 'GB', 'DE', 'FR', 'NL'],
};

const ITEM_RELATIONS = {
  generalProductPostingGroupCode: 'generalProductPostingGroups',
  inventoryPostingGroupCode: 'inventoryPostingGroups',
  baseUnitOfMeasureCode: 'unitsOfMeasure',
  itemCategoryCode: 'itemCategories',
  taxGroupCode: 'taxGroups',
} as const;

/** A simulated company's data, with the rules for its items. */
export class Company {
  readonly sets: Readonly<Record<SetName, EntityStore>>;
  /** Custom API pages, by `publisher/group/version/entitySet`. */
  readonly pages = new Map<string, EntityStore>();
  readonly currency = 'USD';
  /** Of every line. */
  taxPercent = 0;
  /** What the template under API Setup gives a new item, even over the values that were sent. */
  itemTemplate: Entity = {};
  /** By item number: a price that replaces a line's own when its variant is set. */
  readonly priceList = new Map<string, number>();

  constructor(
    readonly id: string,
    readonly name: string,
    readonly journal: Journal,
  ) {
    const stores = Object.entries(SCHEMAS).map(([set, schema]) => [
      set,
      new EntityStore(set, schema, journal),
    ]);
    this.sets = Object.fromEntries(stores);
    for (const [set, codes] of Object.entries(SETUP)) {
      for (const code of codes) this.sets[set as SetName].add({ code });
    }
    this.sets.customers.add({ number: '10000', displayName: 'Web shop' });
    this.sets.accounts.add({ number: '40250', displayName: 'Shipping', directPosting: true });
    this.sets.accounts.add({ number: '40940', displayName: 'Other sales', directPosting: true });
  }

  addPage(path: string, { key, properties }: EntitySchema): EntityStore {
    const schema: EntitySchema = {
      key,
      properties: { id: { type: 'guid', isReadOnly: true }, ...properties },
    };
    const page = new EntityStore(path, schema, this.journal);
    this.pages.set(path, page);
    return page;
  }

  /** The entity that a value refers to. */
  related(set: SetName, value: unknown, by = this.sets[set].schema.key?.[0] ?? 'id'): Entity {
    const [entity] = this.sets[set].where(by, value);
    if (entity) return entity;
    throw new Refusal(
      'Internal_InvalidTableRelation',
      `The value (${value}) cannot be found in the related table (${set}).`,
    );
  }

  createItem(values: Entity): Entity {
    if ('inventory' in values) throw dialog('Inventory cannot be set for a new item.');
    if (values.itemCategoryCode)
      throw dialog('The item does not exist yet, so its category attributes cannot be set.');
    const number = values.number || `I${this.journal.next()}`;
    return this.sets.items.add({ ...this.#checkItem(values), number, ...this.itemTemplate });
  }

  /** An item with `inventory` has ledger entries, which lock its cost. */
  updateItem(item: Entity, change: Entity): Entity {
    if (item.inventory !== 0 && (change.unitCost ?? item.unitCost) !== item.unitCost) {
      throw dialog(
        'You cannot change Unit Cost because there are one or more ledger entries for this item.',
      );
    }
    return this.sets.items.update(item.id, this.#checkItem(change));
  }

  removeItem(number: string): void {
    const { items, itemVariants } = this.sets;
    for (const { id } of itemVariants.where('itemNumber', number)) itemVariants.remove(id);
    items.remove(items.find(number)?.id);
  }

  createVariant(values: Entity): Entity {
    if (!values.code)
      throw new Refusal(
        'BadRequest_RequiredParamNotProvided',
        "Field 'code' must not be blank or empty.",
      );
    const item = values.itemId
      ? this.related('items', values.itemId, 'id')
      : this.related('items', values.itemNumber);
    return this.sets.itemVariants.add({ ...values, itemId: item.id, itemNumber: item.number });
  }

  #checkItem(values: Entity): Entity {
    for (const [name, set] of Object.entries(ITEM_RELATIONS)) {
      if (values[name]) this.related(set, values[name]);
    }
    for (const name of ['unitPrice', 'unitCost']) {
      if (Number(values[name]) < 0) throw dialog(`${name} must be greater than or equal to 0.`);
    }
    if (/\D/.test(String(values.gtin ?? ''))) throw dialog('GTIN must be numeric.');
    if (!values.itemCategoryId) return values;
    return {
      ...values,
      itemCategoryCode: this.related('itemCategories', values.itemCategoryId, 'id').code,
    };
  }
}

export function dialog(message: string): Refusal {
  return new Refusal('Application_DialogException', message);
}
