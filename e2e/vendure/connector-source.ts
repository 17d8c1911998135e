/** What a user would make of the scaffold's src/index.ts. The query is that of the YAML example. */
export const connectorSource = (query, login) => `
import { defineConnector, pages, type ReadContext, urlSchema, z } from 'shelfsync';
import { mapping } from './mapping.js';

const settings = z.strictObject({
  url: urlSchema,
  username: z.string(),
  password: z.string(),
  pageSize: z.int().min(1).max(100).default(100),
});

const STORE = { name: 'store', path: '', graphql: '{ activeChannel { id } products { totalItems } }' };
const PRODUCTS = { name: 'products', path: '', graphql: ${JSON.stringify(query)} };

const store = z.object({
  data: z.object({
    activeChannel: z.object({ id: z.string() }),
    products: z.object({ totalItems: z.int() }),
  }),
});

function products(context: ReadContext<z.output<typeof settings>>, since?: string) {
  return pages(context, {
    function: PRODUCTS,
    params: { since },
    records: '/data/products/items',
    paging: { type: 'offset', size: context.settings.pageSize },
  });
}

export default defineConnector({
  name: 'shop',
  settings,
  api: ({ url, username, password }) => ({
    baseUrl: url,
    auth: { type: 'login', username, password, graphql: ${JSON.stringify(login)}, tokenHeader: 'vendure-auth-token' },
  }),
  mapping,
  async describe({ client, settings }) {
    const { activeChannel, products } = store.parse((await client.call(STORE)).document).data;
    const count = products.totalItems;
    return { id: activeChannel.id, count, scanCalls: Math.ceil(count / settings.pageSize) + 1 };
  },
  scan: (context) => products(context),
  changes: (context, since) => products(context, since),
  recheck: (context) => products(context),
});
`;
