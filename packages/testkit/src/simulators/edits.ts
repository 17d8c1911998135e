import { isDeepStrictEqual } from 'node:util';
import type { Order } from './order.ts';
import type { Product, Variant } from './store.ts';

type Event = 'created' | 'updated' | 'deleted';

/** Something that happened in a simulated store, which it may tell its subscribers. */
export type Edit =
  | { of: 'product'; event: Event; product: Product }
  | { of: 'variant'; event: Event; product: Product; variant: Variant }
  /** Without a location, the variant's own quantity was set. */
  | { of: 'stock'; event: Event; product: Product; variant: Variant; locationId?: string }
  | { of: 'order'; event: Event; order: Order }
  | { of: 'fulfillment' | 'refund'; event: 'created'; order: Order; id: string };

export type EditListener = (edit: Edit) => void;

/** As in the real stores, a change to a variant or to its stock is no change to its product. */
export function* productEdits(old: Product | undefined, product: Product): Generator<Edit> {
  if (!old) return yield { of: 'product', event: 'created', product };
  if (differ(old, product, ['variants'])) yield { of: 'product', event: 'updated', product };

  const gone = new Map(old.variants.map((variant) => [variant.id, variant]));
  for (const variant of product.variants) {
    const before = gone.get(variant.id);
    gone.delete(variant.id);
    if (!before) yield { of: 'variant', event: 'created', product, variant };
    if (!before || before === variant) continue;
    const wasTracked = before.quantity !== null;
    if (
      differ(before, variant, ['quantity', 'updatedAt']) ||
      wasTracked !== (variant.quantity !== null)
    ) {
      yield { of: 'variant', event: 'updated', product, variant };
    }
    if (before.quantity !== variant.quantity) {
      yield { of: 'stock', event: 'updated', product, variant };
    }
  }
  for (const variant of gone.values()) yield { of: 'variant', event: 'deleted', product, variant };
}

export function* orderEdits(old: Order | undefined, order: Order): Generator<Edit> {
  if (!old) return yield { of: 'order', event: 'created', order };
  for (const { id } of order.fulfillments.slice(old.fulfillments.length)) {
    yield { of: 'fulfillment', event: 'created', order, id };
  }
  for (const { id } of order.refunds.slice(old.refunds.length)) {
    yield { of: 'refund', event: 'created', order, id };
  }
  if (differ(old, order, [])) yield { of: 'order', event: 'updated', order };
}

function differ<Value extends object>(a: Value, b: Value, ignored: (keyof Value)[]): boolean {
  const blanks = Object.fromEntries(ignored.map((key) => [key, null]));
  return !isDeepStrictEqual({ ...a, ...blanks }, { ...b, ...blanks });
}
