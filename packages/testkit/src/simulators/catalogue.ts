import { type EditListener, productEdits } from './edits.ts';
import { idSequence, indexAfter } from './ids.ts';
import type {
  Catalogue,
  Image,
  ImageInput,
  Product,
  ProductInput,
  Variant,
  VariantInput,
} from './store.ts';

/** By default product and variant ids overlap, as they do in BigCommerce. */
export function createCatalogue(
  products: Iterable<ProductInput> = [],
  clock: { now(): number } = Date,
  onEdit?: EditListener,
  firstVariantId = 101,
): Catalogue {
  const catalogue = new MemoryCatalogue(clock, firstVariantId);
  for (const product of products) catalogue.add(product);
  catalogue.onEdit = onEdit;
  return catalogue;
}

export function hasOptions(product: Product): boolean {
  return product.variants.some((variant) => variant.options.length > 0);
}

/** No product is changed in place, so a copy of the list is a snapshot of the store. */
class MemoryCatalogue implements Catalogue {
  readonly products: Product[] = [];
  readonly deletions: { id: string; at: number }[] = [];
  onEdit: EditListener | undefined;
  readonly #clock: { now(): number };
  readonly #productIdByVariant = new Map<string, string>();
  readonly #productId = idSequence(101);
  readonly #variantId: ReturnType<typeof idSequence>;
  readonly #imageId = idSequence(501);

  constructor(clock: { now(): number }, firstVariantId: number) {
    this.#variantId = idSequence(firstVariantId);
    this.#clock = clock;
  }

  get(id: string): Product | undefined {
    const product = this.products[indexAfter(this.products, id) - 1];
    return product?.id === id ? product : undefined;
  }

  productOf(variantId: string): Product | undefined {
    const id = this.#productIdByVariant.get(variantId);
    return id === undefined ? undefined : this.get(id);
  }

  add(input: ProductInput = {}): Product {
    const id = this.#productId(input.id);
    if (this.get(id)) throw new Error(`The simulated store already has product ${id}.`);
    const [first, ...others] = input.variants ?? [];
    const only = others.length === 0 && !first?.options?.length ? first : undefined;
    const product: Product = {
      title: `Product ${id}`,
      handle: `product-${id}`,
      sku: only?.sku === undefined ? `SKU-${id}` : (only.sku ?? ''),
      description: '',
      vendor: '',
      tags: [],
      status: 'active',
      price: only?.price ?? '10.00',
      salePrice: null,
      weight: 1,
      fields: [],
      updatedAt: this.#now(),
      ...given(input),
      id,
      images: this.#images(id, input.images ?? []),
      variants: [],
    };
    return this.#put({ ...product, variants: this.#variants(product, input.variants ?? []) });
  }

  update(id: string, change: ProductInput): Product {
    const old = this.#product(id);
    const product: Product = {
      ...old,
      updatedAt: this.#now(),
      ...given(change),
      id,
      images: change.images ? this.#images(id, change.images) : old.images,
      variants: old.variants,
    };
    if (change.variants) product.variants = this.#variants(product, change.variants);
    else if (!hasOptions(old)) {
      product.variants = old.variants.map((only) => ({ ...only, ...mirrored(change) }));
    }
    return this.#put(product);
  }

  remove(id: string): Product {
    const product = this.#product(id);
    this.products.splice(indexAfter(this.products, id) - 1, 1);
    for (const variant of product.variants) this.#productIdByVariant.delete(variant.id);
    this.deletions.push({ id, at: this.#now() });
    this.onEdit?.({ of: 'product', event: 'deleted', product });
    return product;
  }

  addVariant(productId: string, input: VariantInput = {}): Variant {
    const product = this.#product(productId);
    const variant = this.#newVariant(product, input, true);
    const others = product.variants.map((other) =>
      other.options.length > 0 ? other : { ...other, options: madeUpOptions(other.id) },
    );
    this.#put({ ...product, variants: [...others, variant] });
    return variant;
  }

  updateVariant(id: string, change: VariantInput): Variant {
    const [product, old] = this.#variant(id);
    const variant = { ...old, updatedAt: this.#now(), ...given(change), id };
    const variants = product.variants.map((other) => (other === old ? variant : other));
    const renamed = variant.options.length === 0 && change.sku !== undefined;
    this.#put({ ...product, sku: renamed ? (variant.sku ?? '') : product.sku, variants });
    return variant;
  }

  removeVariant(id: string): Variant {
    const [product, variant] = this.#variant(id);
    const variants = product.variants.filter((other) => other !== variant);
    if (variants.length === 0) variants.push(this.#newVariant(product, {}, false));
    this.#put({ ...product, variants });
    return variant;
  }

  addImage(productId: string, input: ImageInput = {}): Image {
    const product = this.#product(productId);
    const image = this.#newImage(productId, { main: product.images.length === 0, ...given(input) });
    const others = product.images.map((other) => (image.main ? { ...other, main: false } : other));
    this.#put({ ...product, images: [...others, image] });
    return image;
  }

  #put(product: Product): Product {
    const after = indexAfter(this.products, product.id);
    const old = this.products[after - 1]?.id === product.id ? this.products[after - 1] : undefined;
    if (old) {
      for (const variant of old.variants) this.#productIdByVariant.delete(variant.id);
      this.products[after - 1] = product;
    } else {
      this.products.splice(after, 0, product);
    }
    for (const variant of product.variants) this.#productIdByVariant.set(variant.id, product.id);
    if (this.onEdit) for (const edit of productEdits(old, product)) this.onEdit(edit);
    return product;
  }

  #variants(product: Product, inputs: readonly VariantInput[]): Variant[] {
    if (inputs.length === 0) return [this.#newVariant(product, {}, false)];
    const known = new Map(product.variants.map((variant) => [variant.id, variant]));
    return inputs.map((input) => {
      const old = known.get(input.id ?? '');
      if (old) return { ...old, updatedAt: product.updatedAt, ...given(input) };
      const timed = { ...input, updatedAt: input.updatedAt ?? product.updatedAt };
      return this.#newVariant(product, timed, inputs.length > 1 || !!input.options?.length);
    });
  }

  #newVariant(product: Product, input: VariantInput, withOptions: boolean): Variant {
    const id = this.#variantId(input.id);
    return {
      sku: withOptions ? `${product.sku}-${id}` : product.sku,
      barcode: null,
      price: null,
      compareAtPrice: null,
      cost: null,
      weight: null,
      quantity: 0,
      updatedAt: this.#now(),
      ...given(input),
      id,
      options: withOptions && !input.options?.length ? madeUpOptions(id) : (input.options ?? []),
    };
  }

  #images(productId: string, inputs: readonly ImageInput[]): Image[] {
    const mainIndex = Math.max(
      inputs.findIndex((input) => input.main),
      0,
    );
    return inputs.map((input, index) =>
      this.#newImage(productId, { main: index === mainIndex, ...given(input) }),
    );
  }

  #newImage(productId: string, input: ImageInput): Image {
    const id = this.#imageId(input.id);
    const url = `https://images.example.com/${productId}/${id}.jpg`;
    return { url, alt: null, main: false, ...input, id };
  }

  #product(id: string): Product {
    const product = this.get(id);
    if (!product) throw new Error(`The simulated store has no product ${id}.`);
    return product;
  }

  #variant(id: string): [Product, Variant] {
    const product = this.productOf(id);
    const variant = product?.variants.find((other) => other.id === id);
    if (!product || !variant) throw new Error(`The simulated store has no variant ${id}.`);
    return [product, variant];
  }

  /** Both stores keep whole seconds. */
  #now(): number {
    return Math.floor(this.#clock.now() / 1000) * 1000;
  }
}

/** An `undefined` in an input is left out, so that it cannot replace a default. */
export function given<Input extends object>(input: Input): Input {
  if (!Object.values(input).includes(undefined)) return input;
  const entries = Object.entries(input).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Input;
}

/** What a product without options shares with its only variant. */
function mirrored({ sku, price, weight }: ProductInput): VariantInput {
  return given({ sku, price, weight });
}

function madeUpOptions(variantId: string): Variant['options'] {
  return [{ name: 'Style', value: `Style ${variantId}` }];
}
