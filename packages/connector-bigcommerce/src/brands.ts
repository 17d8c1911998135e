import { type Context, HttpError, PagingError, pages, z } from '@shelfsync/connector-kit';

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

/**
 * A product has only its brand's id. The function that this gives adds `brand_name`, and reads
 * the list of brands only as far as the products need it.
 */
export function createBrandResolver({
  client,
  warn,
}: Context): (product: Branded | null) => unknown {
  const names = new Map<string, string>();
  const list = pages({ client, warn }, BRANDS);

  /** Says whether there was another page. */
  async function readPage(): Promise<boolean> {
    try {
      const { done, value: page } = await list.next();
      if (done) return false;
      for (const { data } of page.records.map((record) => brand.safeParse(record))) {
        if (data) names.set(data.id, data.name);
      }
      return true;
    } catch (error) {
      if (!isWithheld(error)) throw error;
      warn(`The store gave no list of brands, so products have no vendor. ${error.message}`);
      return false;
    }
  }

  return async (product) => {
    if (typeof product !== 'object' || product === null) return product;
    const id = String(product.brand_id ?? 0);
    let more = id !== '0';
    while (more && !names.has(id)) more = await readPage();
    product.brand_name = names.get(id) ?? null;
    return product;
  };
}

/** A transient error is not one of these: it ends the run, so that it cannot clear a vendor. */
function isWithheld(error: unknown): error is Error {
  if (error instanceof PagingError) return true;
  return error instanceof HttpError && (error.status === 403 || error.code === 'REFUSED');
}
