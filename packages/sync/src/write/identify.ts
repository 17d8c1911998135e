import { createHash } from 'node:crypto';
import type { MappedRecord, Table, Unit } from '@shelfsync/mapping';
import { ITEM, ITEM_EXTENSION, isBuiltIn, VARIANT, VARIANT_EXTENSION } from '@shelfsync/tables';

export const DEFAULT_MAPPING = 'default';
/** The kind of a reject whose id could not be read. */
export const UNIDENTIFIED = '';

/** A unit, with the name that it goes by from run to run. */
export interface Incoming {
  readonly unit: Unit;
  readonly id: string;
  readonly kind: string;
  /** Whether the id is the store's own, and so unique. Otherwise it is a mapped key, such as a SKU. */
  readonly external: boolean;
  /** The store's time for this version of it. */
  readonly version: string | null;
  readonly product: Product | undefined;
}

/** A unit that is one item. The key rules apply to these records. */
export interface Product {
  readonly item: MappedRecord;
  readonly extension: MappedRecord | undefined;
  readonly variants: readonly ProductVariant[];
}

/** At least one of the two is there. */
export interface ProductVariant {
  variant?: MappedRecord;
  extension?: MappedRecord;
}

export function identify(unit: Unit, mapping: string): Incoming {
  const product = productOf(unit);
  const naming =
    product?.extension ??
    product?.item ??
    unit.records.find(({ node }) => !node.parent && hasExternalId(node.table)) ??
    unit.records[0];
  const id = naming && idOf(naming);
  if (!naming || id === undefined) {
    const digest = digestOf(unit.isolate());
    return { unit, id: digest, kind: UNIDENTIFIED, external: true, version: null, product };
  }
  const { table } = naming.node;
  const external = hasExternalId(table);
  const kind = external || mapping === DEFAULT_MAPPING ? table.name : `${mapping}/${table.name}`;
  const version = naming.values.external_updated_at;
  const isTime = typeof version === 'string' && table.fields.some(isVersionField);
  return { unit, id, kind, external, version: isTime ? version : null, product };
}

/** Stands for all that was mapped from a unit. Take it before keys are assigned. */
export function contentOf({ records }: Unit): string {
  return digestOf(
    records.map(({ node, values, candidates }) => [node.sequence, values, candidates]),
  );
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 24);
}

function hasExternalId({ key }: Table): boolean {
  return key.includes('external_id');
}

function isVersionField({ name, type }: Table['fields'][number]): boolean {
  return name === 'external_updated_at' && type === 'datetime';
}

function idOf({ node, values, candidates }: MappedRecord): string | undefined {
  const parts = node.table.key
    .filter((name) => name !== 'connection')
    .map((name) => values[name] ?? candidates[0]?.value);
  if (parts.includes(undefined)) return undefined;
  return parts.length === 1 ? String(parts[0]) : JSON.stringify(parts);
}

function productOf({ records }: Unit): Product | undefined {
  const items: MappedRecord[] = [];
  const extensions: MappedRecord[] = [];
  // A variant and its extension are made from the same element.
  const variants: ProductVariant[] = [];
  const byPath = new Map<string, ProductVariant[]>();
  const pair = (record: MappedRecord, role: keyof ProductVariant) => {
    const here = byPath.get(record.path) ?? [];
    let member = here.find((other) => !other[role]);
    if (!member) {
      member = { variant: undefined, extension: undefined };
      variants.push(member);
      byPath.set(record.path, here.concat(member));
    }
    member[role] = record;
  };
  for (const record of records) {
    const { table } = record.node;
    if (!isBuiltIn(table)) continue;
    if (table.name === ITEM) items.push(record);
    else if (table.name === ITEM_EXTENSION) extensions.push(record);
    else if (table.name === VARIANT) pair(record, 'variant');
    else if (table.name === VARIANT_EXTENSION) pair(record, 'extension');
  }
  const [item] = items;
  if (!item || item.node.parent || items.length > 1 || extensions.length > 1) return undefined;
  return { item, extension: extensions[0], variants };
}
