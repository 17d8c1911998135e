// What the tables must hold, worked out from the simulated catalogues and never from a mapping.
import { hasOptions } from '@shelfsync/testkit/simulators';
import { expect } from 'vitest';
import { isBad, isSteady } from './random-edits.ts';

const idOf = ({ connection, external_id }) => `${connection} ${external_id}`;
const isSynced = ({ sync_status }) => sync_status === 'synced';
const priceOf = (product, variant) => Number(variant.price ?? product.price);

export class Oracle {
  #keys = new Map();
  /** The connection that writes each item and each item variant. */
  #owners = new Map();
  #steady = new Map();
  /** The records whose key another has taken over. */
  #replaced = new Set();

  /** After every run, however it ended: keys move only to a successor, and no two live records share one. */
  checkKeys({ products, variants }, takeovers, isPerVariant) {
    const keys = isPerVariant
      ? variants.map((row) => [row, `variant ${idOf(row)}`, row.item_no])
      : [
          ...products.map((row) => [row, `product ${idOf(row)}`, row.item_no]),
          ...variants
            .filter(({ variant_code }) => variant_code !== null)
            .map((row) => [row, `variant ${idOf(row)} of ${row.item_no}`, variantKey(row)]),
        ];
    for (const { table, key, from, to } of takeovers) {
      const [name, place] =
        table === 'item'
          ? [isPerVariant ? 'variant' : 'product', '']
          : ['variant', ` of ${key.item_no}`];
      if (from.connection === to.connection)
        this.#replaced.add(`${name} ${from.connection} ${from.id}${place}`);
      else this.#owners.set(Object.values(key).join(' / '), to.connection);
      // A product that loses its item loses its variants' codes with it.
      for (const known of this.#keys.keys())
        if (
          table === 'item' &&
          from.connection === to.connection &&
          known.endsWith(` of ${key.no}`)
        )
          this.#replaced.add(known);
    }
    const holders = new Map();
    for (const [row, name, key] of keys) {
      if (this.#keys.get(name) !== key && this.#replaced.delete(name)) this.#keys.delete(name);
      expect(key, name).toBe(this.#keys.get(name) ?? key);
      this.#keys.set(name, key);
      if (!this.#owners.has(key)) this.#owners.set(key, row.connection);
      if (!isSynced(row)) continue;
      const holder = `${key} in ${row.connection}`;
      expect(name, holder).toBe(holders.get(holder) ?? name);
      holders.set(holder, name);
    }

    // A product whose SKU is unique and unchanged keeps its item and codes, whatever happens to its ids.
    for (const { connection, sku, item_no, variant_code } of variants.filter((it) =>
      isSteady(it.sku),
    )) {
      for (const [part, value] of Object.entries({ item_no, variant_code })) {
        const name = `${part} of ${sku} in ${connection}`;
        if (value !== null) expect(value, name).toBe(this.#steady.get(name) ?? value);
        if (value !== null) this.#steady.set(name, value);
      }
    }
  }

  /** After a complete scan in the layout item-per-variant: each variant is an item, and no other item is for sale. */
  checkVariantItems({ items, itemVariants, variants }, { store }) {
    const sold = new Map();
    for (const product of store.catalogue.products) {
      for (const variant of isBad(product) ? [] : product.variants) {
        const row = variants.find((it) => it.external_id === variant.id);
        expect(row, `variant ${variant.id}`).toMatchObject({
          product_id: product.id,
          variant_code: null,
          sync_status: 'synced',
        });
        sold.set(row.item_no, {
          unit_price: priceOf(product, variant),
          blocked: product.status === 'archived',
        });
      }
    }
    const bad = store.catalogue.products.filter(isBad).map(({ id }) => id);
    const stale = variants.filter((it) => bad.includes(it.product_id)).map((it) => it.item_no);
    for (const item of items.filter(({ no }) => !stale.includes(no)))
      expect(item, item.no).toMatchObject(sold.get(item.no) ?? { blocked: true });
    expect([itemVariants, items.filter(({ no }) => sold.has(no)).length]).toEqual([[], sold.size]);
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
      const hasSuccessor =
        !product && own(tables.products).some((it) => it.item_no === row.item_no && isSynced(it));
      if (hasSuccessor) continue;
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
    for (const { no } of tables.items) expect(this.#owners.has(no), `item ${no}`).toBe(true);
  }

  #checkProduct({ items, products }, row, product, isShopify) {
    const prices = product.variants.map((variant) => priceOf(product, variant));
    expect(row, `product ${product.id}`).toMatchObject({
      title: product.title,
      external_price: Math.min(...prices),
      external_updated_at: new Date(product.updatedAt).toISOString(),
      sync_status: 'synced',
    });
    const item = items.find(({ no }) => no === row.item_no);
    expect(item, `item ${row.item_no}`).toBeDefined();
    if (this.#owners.get(row.item_no) !== row.connection) return;
    expect(item).toMatchObject({
      description: product.title,
      unit_price: isShopify || !hasOptions(product) ? prices[0] : Number(product.price),
      blocked: !isSoldUnarchived(products, item),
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
    if (this.#owners.get(variantKey(row)) !== row.connection) return;
    expect(stored.description).toBe(variant.options[0].value);
  }

  #checkDeleted({ items, products }, row) {
    expect(row.sync_status, idOf(row)).toBe('deleted');
    const item = items.find(({ no }) => no === row.item_no);
    if (!item) return;
    expect(item.blocked, `item ${item.no}`).toBe(!isSoldUnarchived(products, item));
  }

  /** An item variant is blocked unless a store sells it, so a doubled one shows here too. */
  #checkBlocking({ itemVariants, variants }, no) {
    for (const stored of itemVariants.filter(({ item_no }) => item_no === no)) {
      const isSold = variants.some((it) => isVariantOf(stored, it) && isSynced(it));
      expect(stored.blocked, `item variant ${no} / ${stored.code}`).toBe(!isSold);
    }
  }
}

function isSoldUnarchived(products, { no }) {
  return products.some((it) => it.item_no === no && isSynced(it) && it.status !== 'archived');
}

function variantKey({ item_no, variant_code }) {
  return `${item_no} / ${variant_code}`;
}

function isVariantOf({ item_no, code }, extension) {
  return item_no === extension.item_no && code === extension.variant_code;
}
