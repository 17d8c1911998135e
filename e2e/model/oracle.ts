// What the tables must hold, worked out from the simulated catalogues and never from a mapping.
import { hasOptions } from '@shelfsync/testkit/simulators';
import { expect } from 'vitest';
import { isBad } from './random-edits.ts';

const idOf = ({ connection, external_id }) => `${connection} ${external_id}`;
const isSynced = ({ sync_status }) => sync_status === 'synced';
const priceOf = (product, variant) => Number(variant.price ?? product.price);

export class Oracle {
  #keys = new Map();
  /** The connection that created each item and each item variant. */
  #creators = new Map();

  /** After every run, however it ended: no key has moved, and no two records share one. */
  checkKeys({ products, variants }) {
    const keys = [
      ...products.map((row) => [row, `product ${idOf(row)}`, row.item_no]),
      ...variants
        .filter(({ variant_code }) => variant_code !== null)
        .map((row) => [row, `variant ${idOf(row)} of ${row.item_no}`, variantKey(row)]),
    ];
    for (const [{ connection }, name, key] of keys) {
      const holder = `${key} in ${connection}`;
      expect(key, name).toBe(this.#keys.get(name) ?? key);
      expect(name, holder).toBe(this.#keys.get(holder) ?? name);
      this.#keys.set(name, key).set(holder, name);
      if (!this.#creators.has(key)) this.#creators.set(key, connection);
    }
  }

  /** After a complete read of changes: every edit that moved a product's timestamp is there. */
  checkChanges(tables, { name, store }) {
    const rejected = tables.rejects.filter((it) => it.connection === name).map(({ id }) => id);
    const stored = new Map(tables.products.map((row) => [idOf(row), row]));
    for (const { id, title } of store.catalogue.products) {
      if (rejected.includes(id)) continue;
      expect(stored.get(`${name} ${id}`), id).toMatchObject({ title, sync_status: 'synced' });
    }
  }

  /** After a complete scan of a store at rest: its rows equal it, bad records aside. */
  checkEqual(tables, { name, store }) {
    const { catalogue } = store;
    const own = (rows) => rows.filter(({ connection }) => connection === name);
    const bad = catalogue.products.filter(isBad).map(({ id }) => id);
    expect(
      own(tables.rejects)
        .map(({ id }) => id)
        .sort(),
    ).toEqual(bad.sort());

    for (const row of own(tables.products)) {
      const product = catalogue.get(row.external_id);
      if (!product) this.#checkDeleted(tables, row);
      if (product && isBad(product)) continue;
      this.#checkBlocking(tables, row.item_no);
      const sold = own(tables.variants).filter((it) => it.item_no === row.item_no && isSynced(it));
      const ids = product?.variants.map(({ id }) => id) ?? [];
      expect(sold.map((it) => it.external_id).sort(), idOf(row)).toEqual(ids.sort());
    }
    for (const product of catalogue.products.filter((it) => !isBad(it))) {
      const row = own(tables.products).find((it) => it.external_id === product.id);
      this.#checkProduct(tables, row, product, store.connection.connector === 'shopify');
      for (const variant of product.variants) {
        const stored = own(tables.variants).find((it) => it.external_id === variant.id);
        this.#checkVariant(tables, stored, product, variant);
      }
    }
    for (const { no } of tables.items) expect(this.#creators.has(no), `item ${no}`).toBe(true);
  }

  #checkProduct({ items }, row, product, isShopify) {
    const prices = product.variants.map((variant) => priceOf(product, variant));
    expect(row, `product ${product.id}`).toMatchObject({
      title: product.title,
      external_price: Math.min(...prices),
      external_updated_at: new Date(product.updatedAt).toISOString(),
      sync_status: 'synced',
    });
    const item = items.find(({ no }) => no === row.item_no);
    expect(item, `item ${row.item_no}`).toBeDefined();
    if (this.#creators.get(row.item_no) !== row.connection) return;
    expect(item).toMatchObject({
      description: product.title,
      unit_price: isShopify || !hasOptions(product) ? prices[0] : Number(product.price),
      blocked: isShopify && product.status === 'archived',
      sales_blocked: isShopify ? product.status === 'draft' : product.status !== 'active',
    });
  }

  #checkVariant({ itemVariants }, row, product, variant) {
    expect(row, `variant ${variant.id}`).toMatchObject({
      price: priceOf(product, variant),
      inventory_quantity: variant.quantity,
    });
    expect(row.options).toEqual(Object.fromEntries(variant.options.map((o) => [o.name, o.value])));
    if (!hasOptions(product)) return expect(row.variant_code).toBeNull();
    expect(row.sku ?? '').toBe(variant.sku ?? '');
    const stored = itemVariants.find((it) => isVariantOf(it, row));
    expect(stored, `item variant ${variantKey(row)}`).toMatchObject({ blocked: false });
    if (this.#creators.get(variantKey(row)) !== row.connection) return;
    expect(stored.description).toBe(variant.options[0].value);
  }

  #checkDeleted({ items, products }, row) {
    expect(row.sync_status, idOf(row)).toBe('deleted');
    const item = items.find(({ no }) => no === row.item_no);
    if (!item || this.#creators.get(item.no) !== row.connection) return;
    const isSold = products.some((it) => it.item_no === item.no && isSynced(it));
    expect(item.blocked, `item ${item.no}`).toBe(!isSold);
  }

  /** An item variant is blocked unless a store sells it, so a doubled one shows here too. */
  #checkBlocking({ itemVariants, variants }, no) {
    for (const stored of itemVariants.filter(({ item_no }) => item_no === no)) {
      const isSold = variants.some((it) => isVariantOf(stored, it) && isSynced(it));
      expect(stored.blocked, `item variant ${no} / ${stored.code}`).toBe(!isSold);
    }
  }
}

function variantKey({ item_no, variant_code }) {
  return `${item_no} / ${variant_code}`;
}

function isVariantOf({ item_no, code }, extension) {
  return item_no === extension.item_no && code === extension.variant_code;
}
