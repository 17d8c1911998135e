import { defineConnector, pages, type ReadContext, urlSchema, z } from 'shelfsync';
import { mapping } from './mapping.js';

/** A connection's own keys in the config file. */
const settings = z.strictObject({
  url: urlSchema,
  apiKey: z.string().min(1),
  pageSize: z.int().min(1).max(100).default(100),
});

type Settings = z.output<typeof settings>;

// These two calls are made up. Put your store's in their place, each with a link to its docs.
const STORE = { name: 'store', path: '/store' };
const PRODUCTS = { name: 'products', path: '/products' };

const store = z.object({ id: z.string(), currency: z.string() });

function products(context: ReadContext<Settings>, since?: string) {
  return pages(context, {
    function: PRODUCTS,
    query: { updated_since: since },
    records: '/products',
    paging: { type: 'cursor', next: '/next', size: context.settings.pageSize },
  });
}

export default defineConnector({
  name: 'acme',
  settings,
  api: ({ url, apiKey }) => ({
    baseUrl: url,
    auth: { type: 'bearer', token: apiKey },
    advice: { 401: 'Check apiKey.' },
  }),
  mapping,

  async describe({ client }) {
    const { document } = await client.call(STORE);
    const { id, currency } = store.parse(document);
    return { id, parameters: { currency } };
  },
  scan: (context) => products(context),
  changes: (context, since) => products(context, since),
});
