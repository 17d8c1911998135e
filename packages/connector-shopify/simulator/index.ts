import type {
  Call,
  OrderSimulator,
  StockSimulator,
  WebhookSimulator,
} from '@shelfsync/testkit/simulators';
import {
  createCatalogue,
  createOrderBook,
  Inventory,
  jsonReply,
  type Reply,
  SimulatedWebhooks,
  serveStore,
} from '@shelfsync/testkit/simulators';
import { BulkJobs } from './bulk-jobs.ts';
import { Endpoint } from './endpoint.ts';
import { idOf, type Request } from './nodes.ts';
import type { ShopifyOptions } from './options.ts';
import { orderQueries } from './orders.ts';
import { catalogueQueries, DEFAULT_SHOP } from './queries.ts';
import { adminSchema } from './schema.ts';
import { stockQueries } from './stock.ts';
import { CREDENTIALS, Tokens } from './tokens.ts';
import { type MediaUpdate, type StagedInput, type StoredFile, Uploads } from './uploads.ts';
import { webhookFormat, webhookQueries } from './webhooks.ts';

export type { ShopifyOptions };

export interface ShopifySimulator extends OrderSimulator, StockSimulator, WebhookSimulator {
  /** The options in force. Changes take effect at the next call. */
  readonly options: ShopifyOptions;
  /** The files that staged uploads have received. */
  readonly uploads: readonly StoredFile[];
  /** The query cost that calls have run up so far. */
  pointsSpent(): number;
  /** Ends every token that was issued for client credentials. */
  expireTokens(): void;
  forgetBulkJobs(): void;
}

const GRAPHQL_PATH = /^\/admin\/api\/[\w-]+\/graphql\.json$/;
const BULK_FILE_PATH = /^\/bulk\/(\d+)\?/;

/** Starts a simulated Shopify store on loopback, with its file storage on a second origin. */
export async function startShopify(given: ShopifyOptions = {}): Promise<ShopifySimulator> {
  const options = { ...given };
  const { clock = Date, shop = DEFAULT_SHOP, auth = 'accessToken' } = options;
  const schema = adminSchema();
  const webhooks = new SimulatedWebhooks(webhookFormat(shop));
  const catalogue = createCatalogue(options.products, clock, webhooks.onEdit);
  const inventory = new Inventory(catalogue, options, webhooks.onEdit);
  const orders = createOrderBook(catalogue, options, webhooks.onEdit);
  const tokens = new Tokens(options, clock);
  const jobs = new BulkJobs(schema, catalogue, clock);
  const uploads = new Uploads(catalogue, clock);

  const stockFields = stockQueries(schema, catalogue, inventory);
  const orderFields = orderQueries(catalogue, orders);
  function otherNode(id: string, request: Request): object | undefined {
    if (idOf('Order', id)) return orderFields.order({ id }, request);
    return stockFields.productVariant({ id }) ?? stockFields.inventoryItem({ id }) ?? jobs.find(id);
  }

  const root = {
    ...catalogueQueries(catalogue, orders, otherNode),
    ...stockFields,
    ...orderFields,
    ...webhookQueries(webhooks),
    bulkOperation: ({ id }: { id: string }) => jobs.find(id),
    bulkOperationCancel: ({ id }: { id: string }) => jobs.cancel(id),
    bulkOperationRunQuery: ({ query }: { query: string }, request: Request) =>
      jobs.start(query, request),
    stagedUploadsCreate: ({ input }: { input: StagedInput[] }, request: Request) =>
      uploads.stage(input, request),
    productUpdate: (update: MediaUpdate, request: Request) => uploads.attach(update, request),
  };
  const endpoint = new Endpoint(schema, root, options);

  function answerAdmin(call: Call, storageOrigin: string): Reply {
    const path = call.method === 'POST' ? call.url : '';
    if (path === '/admin/oauth/access_token') return tokens.issue(call);
    if (!GRAPHQL_PATH.test(path)) return jsonReply(404, { errors: 'Not Found' });
    if (!tokens.accepts(call)) return jsonReply(401, { errors: 'Invalid API key or access token' });
    uploads.process();
    const { mediaErrors } = uploads;
    return endpoint.answer(call, {
      options,
      inBulk: false,
      storageOrigin,
      mediaErrors,
      warnings: [],
    });
  }

  function answerStorage(call: Call): Reply | Promise<Reply> {
    if (call.headers['x-shopify-access-token'] || call.headers.authorization) {
      return { status: 403, body: "The store's token was sent to another origin." };
    }
    if (call.method !== 'GET') return uploads.receive(call);
    return jobs.download(BULK_FILE_PATH.exec(call.url)?.[1] ?? '');
  }

  const simulator = await serveStore(
    {
      catalogue,
      connection: { connector: 'shopify', shop, ...CREDENTIALS[auth] },
      otherOrigin: true,
      answer: (call, _origin, storageOrigin) =>
        call.url.startsWith('/admin/') ? answerAdmin(call, storageOrigin) : answerStorage(call),
      throttle: (call) => (GRAPHQL_PATH.test(call.url) ? endpoint.throttle(call) : { status: 429 }),
    },
    options,
  );
  return {
    ...simulator,
    options,
    inventory,
    orders,
    webhooks,
    uploads: uploads.files,
    pointsSpent: () => endpoint.spent,
    expireTokens: () => tokens.expire(),
    forgetBulkJobs: () => jobs.forget(),
  };
}
