import type { EditListener } from './edits.ts';
import type { Catalogue, Location, Simulator, SimulatorOptions, Variant } from './store.ts';

export interface StockSimulator extends Simulator {
  readonly inventory: Inventory;
}

/** A variant's stock at one location. */
export interface Level {
  readonly location: Location;
  readonly available: number;
  readonly onHand: number;
  /** `false` once the location has stopped stocking the variant. The quantities stay. */
  readonly isActive: boolean;
  readonly updatedAt: number;
}

export type LevelInput = Partial<Pick<Level, 'available' | 'onHand' | 'isActive'>>;

const WAREHOUSE: Location = { id: '1', name: 'Main warehouse' };

/** Where a catalogue's stock is. Until `set` moves it, a variant's is all at the first location. */
export class Inventory {
  readonly locations: readonly Location[];
  readonly #catalogue: Catalogue;
  readonly #clock: { now(): number };
  readonly #onEdit: EditListener | undefined;
  readonly #levels = new Map<string, readonly Level[]>();

  constructor(
    catalogue: Catalogue,
    { locations = [WAREHOUSE], clock = Date }: SimulatorOptions,
    onEdit?: EditListener,
  ) {
    this.#onEdit = onEdit;
    this.locations = locations;
    this.#catalogue = catalogue;
    this.#clock = clock;
  }

  /** In the order of the locations. A variant whose stock is not tracked has levels too. */
  levelsOf({ id, quantity, updatedAt }: Variant): readonly Level[] {
    const units = quantity ?? 0;
    const level = { available: units, onHand: units, isActive: true, updatedAt };
    return (
      this.#levels.get(id) ?? this.locations.slice(0, 1).map((location) => ({ ...level, location }))
    );
  }

  /** As in Shopify, a change to `onHand` alone, such as a shipment, leaves the level's time alone. */
  set(variantId: string, locationId: string, change: LevelInput): void {
    const product = this.#catalogue.productOf(variantId);
    const variant = product?.variants.find(({ id }) => id === variantId);
    const location = this.locations.find(({ id }) => id === locationId);
    if (!product || !variant || !location) {
      throw new Error(
        `The simulated store has no variant ${variantId}, or no location ${locationId}.`,
      );
    }
    const others = this.levelsOf(variant);
    const old = others.find((level) => level.location === location);
    const { available = old?.available ?? 0, isActive = old?.isActive ?? true } = change;
    const onHand = change.onHand ?? available + (old ? old.onHand - old.available : 0);
    const isQuiet = old?.available === available && old.isActive === isActive;
    const updatedAt = isQuiet ? old.updatedAt : Math.floor(this.#clock.now() / 1000) * 1000;

    const changed = { location, available, onHand, isActive, updatedAt };
    const levels = this.locations.flatMap((at) =>
      at === location ? changed : others.filter((level) => level.location === at),
    );
    this.#levels.set(variantId, levels);
    const event = !isActive ? 'deleted' : old?.isActive ? 'updated' : 'created';
    if (!isQuiet) this.#onEdit?.({ of: 'stock', event, product, variant, locationId });
    if (variant.quantity === null) return;
    const quantity = levels.reduce((sum, level) => sum + (level.isActive ? level.available : 0), 0);
    this.#catalogue.updateVariant(variantId, { quantity, updatedAt: variant.updatedAt });
  }
}
