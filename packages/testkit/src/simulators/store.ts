import type { OrderBook, OrderInput } from './order.ts';

/** A product as a merchant enters it. Each simulator serves it in its own store's shape. */
export interface Product {
  /** Text, so that an id may be past 2^53 or, in Shopify, no number at all. */
  id: string;
  title: string;
  handle: string;
  /** BigCommerce's product SKU. Shopify has SKUs on variants alone. */
  sku: string;
  description: string;
  vendor: string;
  tags: string[];
  status: 'active' | 'draft' | 'archived' | 'unlisted';
  /** BigCommerce's product price and weight, which variants inherit. */
  price: string;
  salePrice: string | null;
  weight: number | null;
  images: Image[];
  /** Shopify's metafields and BigCommerce's custom fields. */
  fields: { name: string; value: string }[];
  /** At least one. A product without options has exactly one, whose `options` is empty. */
  variants: Variant[];
  updatedAt: number;
  /** Fields in the store's own format, served as given in place of the simulator's. */
  raw?: Record<string, unknown>;
}

export interface Variant {
  id: string;
  sku: string | null;
  barcode: string | null;
  /** `null` inherits the product's. */
  price: string | null;
  compareAtPrice: string | null;
  cost: string | null;
  /** In the store's weight unit. */
  weight: number | null;
  /** `null` if its stock is not tracked. */
  quantity: number | null;
  /** It cannot be bought. Shopify has no such switch. */
  disabled?: boolean;
  options: { name: string; value: string }[];
  updatedAt: number;
  /** As a product's. */
  raw?: Record<string, unknown>;
}

export interface Image {
  id: string;
  /** `null` while the store is still processing it. */
  url: string | null;
  alt: string | null;
  main: boolean;
}

export type VariantInput = Partial<Variant>;
export type ImageInput = Partial<Image>;
export type ProductInput = Partial<Omit<Product, 'variants' | 'images'>> & {
  variants?: VariantInput[];
  images?: ImageInput[];
};

/** What a store sells. As in the real stores, a change to a variant leaves its product's time alone. */
export interface Catalogue {
  /** In order of id. */
  readonly products: readonly Product[];
  readonly deletions: readonly { id: string; at: number }[];
  get(id: string): Product | undefined;
  /** The product that has this variant. */
  productOf(variantId: string): Product | undefined;
  /** Fills in whatever the input leaves out. Adding a removed product brings it back. */
  add(input?: ProductInput): Product;
  /** Puts a changed copy in the product's place. `variants` replaces the list, merging by id. */
  update(id: string, change: ProductInput): Product;
  remove(id: string): Product;
  /** A product without options gains one, which its first variant takes too. */
  addVariant(productId: string, input?: VariantInput): Variant;
  updateVariant(id: string, change: VariantInput): Variant;
  /** A product that loses its last variant gets a new one, without options. */
  removeVariant(id: string): Variant;
  /** Leaves the product's time alone. */
  addImage(productId: string, input?: ImageInput): Image;
}

/** A place that holds stock. */
export interface Location {
  readonly id: string;
  readonly name: string;
  /** Shopify lists a `disabled` one, or that of a fulfilment `service`, only when asked to. */
  readonly kind?: 'disabled' | 'service';
}

/** A call that a simulator received. */
export interface Call {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly body: Buffer;
  /** Set once it is answered. */
  status?: number;
  throttled?: boolean;
}

export type Fault =
  | 'throttle'
  | 'reset'
  | 'cut'
  | 'hang'
  | { status: number; headers?: Record<string, string | string[]>; body?: string | Buffer };

/** A simulated store on loopback. */
export interface Simulator {
  readonly url: string;
  /** What a connection's entry in the config file needs to reach it, `connector` included. */
  readonly connection: Readonly<Record<string, string>>;
  readonly catalogue: Catalogue;
  readonly calls: readonly Call[];
  /** Fails the next call, or the next `times` calls, or those of them that `when` picks. */
  fail(fault: Fault, options?: { times?: number; when?: (call: Call) => boolean }): void;
  /** Runs before each call is answered, and may answer it with a fault. Returns a function to remove it. */
  onCall(hook: (call: Call) => Fault | undefined | Promise<Fault | undefined>): () => void;
  /** Forgets all pending faults and hooks. */
  heal(): void;
  close(): Promise<void>;
}

export interface OrderSimulator extends Simulator {
  readonly orders: OrderBook;
}

export interface SimulatorOptions {
  readonly products?: Iterable<ProductInput>;
  readonly orders?: Iterable<OrderInput>;
  /** In order of id. Defaults to one warehouse, whose id is 1. */
  readonly locations?: readonly Location[];
  /** The store's own clock, for its timestamps, its Date header and its rate limit. */
  readonly clock?: { now(): number };
  readonly currency?: string;
  readonly pricesIncludeTax?: boolean;
  /** `false` leaves the Date header out, as some proxies do. */
  readonly sendsDate?: boolean;
  readonly weightUnit?: 'kg' | 'g' | 'lb' | 'oz';
  /** `false` turns the rate limit off. By default it is that of the store's standard plan. */
  readonly rateLimit?: boolean;
  readonly port?: number;
}
