import { type Catalogue, seededRandom, simulatedProducts } from '@shelfsync/testkit/simulators';
import { type DemoStore, placeOrder, shipOrder } from './sales.ts';

/** Returns a function that makes a few random edits to the store, as a merchant would. */
export function randomEdits(store: DemoStore, seed: number): () => void {
  const { catalogue } = store;
  const random = seededRandom(seed);
  const newProducts = simulatedProducts(Number.POSITIVE_INFINITY, seed);
  // Only what was added here is removed, so that the products which the demo points to stay.
  const added: string[] = [];

  return () => {
    for (let left = random.integer(1, 6); left > 0; left -= 1) {
      const { id, variants } = random.pick(catalogue.products);
      catalogue.updateVariant(random.pick(variants).id, { quantity: random.integer(0, 60) });
      if (random.chance(0.5)) reprice(catalogue, id, random.pick([-1, 1]));
    }
    if (random.chance(0.4)) {
      added.push(catalogue.add({ ...newProducts.next().value, updatedAt: undefined }).id);
    }
    const oldest = random.chance(added.length / 8) ? added.shift() : undefined;
    if (oldest) catalogue.remove(oldest);
    if (random.chance(0.5)) placeOrder(store, random);
    if (random.chance(0.4)) shipOrder(store);
    if (random.chance(0.05)) store.fail('throttle');
  };
}

function reprice(catalogue: Catalogue, id: string, difference: number): void {
  const price = Number(catalogue.get(id)?.price) + difference;
  catalogue.update(id, { price: Math.max(price, 1).toFixed(2) });
}
