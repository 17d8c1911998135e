import type { Catalogue, Product, Random } from '@shelfsync/testkit/simulators';

const BAD_PRICE = 'call us';

/** So few that they collide, within a store and between two. */
const SKUS = ['', 'MUG', 'mug', 'TEE', 'TEE-S', 'TEE-M', 'CAP', 'A-SKU-OF-MORE-THAN-TWENTY'];
const STATUSES = ['active', 'active', 'draft', 'archived'] as const;

/** Products whose SKUs are unique, and that no edit changes except in their ids. */
export const STEADY = [
  { sku: 'STEADY-1', variants: [{ sku: 'STEADY-1' }] },
  { sku: 'STEADY-2', variants: [{ sku: 'STEADY-2-S' }, { sku: 'STEADY-2-M' }] },
];

export function isSteady(sku: string | null): boolean {
  return sku?.startsWith('STEADY') ?? false;
}

export function isBad({ variants }: Product): boolean {
  return variants.some(({ price }) => price === BAD_PRICE);
}

/** Gives a function that makes one random edit to a store. */
export function randomEdits(catalogue: Catalogue, random: Random): () => void {
  const removed: Product[] = [];
  const removedVariants: Product['variants'] = [];
  const sku = () => (random.chance(0.6) ? random.pick(SKUS) : `SKU-${random.integer(1, 9999)}`);
  const price = () => `${random.integer(1, 99)}.${random.integer(10, 99)}`;
  const variant = () => ({ sku: sku(), price: price(), quantity: random.integer(-3, 40) });
  const others = () => catalogue.products.filter(({ variants }) => !isSteady(variants[0].sku));
  const product = () => random.pick(others());
  const withoutIds = ({ variants }: Product) =>
    variants.map(({ id, updatedAt, ...variant }) => variant);
  const variantOf = ({ variants }: Product) => random.pick(variants).id;
  const takeFrom = <T>(list: T[]) => list.splice(random.integer(0, list.length - 1), 1)[0];

  function add(): void {
    const variants = Array.from({ length: random.pick([1, 1, 2, 3]) }, variant);
    catalogue.add({ variants, ...(variants.length > 1 && { sku: sku() }) });
  }

  function removeVariant(): void {
    const gone = catalogue.removeVariant(variantOf(product()));
    if (gone.options.length > 0) removedVariants.push(gone);
  }

  /** Under the same id, though maybe under another product. */
  function restoreVariant(): void {
    const back = takeFrom(removedVariants);
    if (back) catalogue.addVariant(product().id, { ...back, updatedAt: undefined });
  }

  function restore(): void {
    const back = takeFrom(removed);
    if (back) catalogue.add({ ...back, updatedAt: undefined });
  }

  function dropOptions(): void {
    const { id, variants } = product();
    const [{ id: kept, sku }] = variants;
    catalogue.update(id, { sku: sku ?? '', variants: [{ id: kept, options: [] }] });
  }

  function correctBadRecord(): void {
    for (const { id } of catalogue.products.find(isBad)?.variants ?? []) {
      catalogue.updateVariant(id, { price: price() });
    }
  }

  function changeStockSilently(): void {
    const { id, updatedAt } = random.pick(product().variants);
    catalogue.updateVariant(id, { quantity: random.integer(-3, 40), updatedAt });
  }

  function importAgain(): void {
    const gone = catalogue.remove(random.pick(catalogue.products).id);
    catalogue.add({
      ...gone,
      id: undefined,
      updatedAt: undefined,
      images: [],
      variants: withoutIds(gone),
    });
    if (!isSteady(gone.variants[0].sku)) removed.push(gone);
  }
  function replaceVariants(): void {
    const edited = random.pick(catalogue.products);
    catalogue.update(edited.id, { variants: withoutIds(edited) });
  }
  function swapSkus(): void {
    const [a, b] = [product(), product()];
    for (const [{ id, variants }, other] of [
      [a, b],
      [b, a],
    ]) {
      catalogue.update(id, { sku: other.sku });
      catalogue.updateVariant(variants[0].id, { sku: other.variants[0].sku });
    }
  }

  const edits = [
    importAgain,
    importAgain,
    replaceVariants,
    swapSkus,
    add,
    () => catalogue.update(product().id, { title: `Title ${random.integer(1, 9999)}` }),
    () => catalogue.update(product().id, { status: random.pick(STATUSES) }),
    () => catalogue.update(product().id, { sku: sku() }),
    () => catalogue.updateVariant(variantOf(product()), { sku: sku() }),
    () => catalogue.updateVariant(variantOf(product()), { price: price() }),
    () => catalogue.updateVariant(variantOf(product()), { price: BAD_PRICE }),
    () => catalogue.addVariant(product().id, variant()),
    () => removed.push(catalogue.remove(product().id)),
    restore,
    removeVariant,
    restoreVariant,
    dropOptions,
    correctBadRecord,
    correctBadRecord,
    changeStockSilently,
  ];
  return () => void (others().length < 5 ? add : random.pick(edits))();
}
