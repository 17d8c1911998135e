import { type Context, type Json, optionalPart, pages, z } from '@shelfsync/connector-kit';

/** https://developer.bigcommerce.com/docs/rest-catalog/brands#get-all-brands */
const BRANDS = {
  function: { name: 'brands', path: '/v3/catalog/brands', query: { include_fields: 'name' } },
  records: '/data',
  paging: { type: 'page', size: 250 },
} as const;

const brand = z.object({ id: z.coerce.string(), name: z.string() });

interface Branded {
  brand_id?: unknown;
  brand_name?: string | null;
}

/** A product has only its brand's id. This reads the list of brands, as far as the products need it. */
export class Brands {
  /** The list failed before its end, so some products have no `brand_name`. */
  isPartial = false;
  readonly #context: Context;
  readonly #names = new Map<string, string>();
  readonly #list: AsyncGenerator<{ readonly records: readonly Json[] }>;
  #reading: Promise<boolean> | undefined;

  constructor(context: Context) {
    this.#context = context;
    // The list is left open where the products need no more, so nothing may be read ahead.
    this.#list = pages({ ...context, checkpoint: undefined, parallelCalls: 1 }, BRANDS);
  }

  /** Adds `brand_name`: null for no brand, and absent if it could not be read. */
  async complete(product: Branded | null): Promise<Branded | null> {
    if (typeof product !== 'object' || product === null) return product;
    const id = String(product.brand_id ?? 0);
    let more = id !== '0';
    while (more && !this.#names.has(id)) more = await this.#nextPage();
    const name = this.#names.get(id);
    if (name !== undefined || id === '0' || !this.isPartial) product.brand_name = name ?? null;
    return product;
  }

  /** Says whether there was another page. Batches that are read at the same time share its call. */
  #nextPage(): Promise<boolean> {
    this.#reading ??= this.#readPage().finally(() => {
      this.#reading = undefined;
    });
    return this.#reading;
  }

  async #readPage(): Promise<boolean> {
    const consequence = 'The store gave no list of brands, so vendors are left as they were.';
    const next = await optionalPart(this.#context, consequence, () => this.#list.next());
    if (!next) this.isPartial = true;
    if (!next || next.done) return false;
    for (const { data } of next.value.records.map((record) => brand.safeParse(record))) {
      if (data) this.#names.set(data.id, data.name);
    }
    return true;
  }
}
