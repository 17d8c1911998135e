import { type Context, z } from '@shelfsync/connector-kit';
import { pollDelayMs } from '../backoff.ts';
import { refusal, ShopifyError } from '../error.ts';
import { send, userErrors } from '../graphql.ts';
import { digitsOf } from '../ids.ts';
import { LIST_FIELDS, LIST_NAMES, PRODUCT_FIELDS } from '../product.ts';

/** https://shopify.dev/docs/api/usage/bulk-operations/queries */
const ALL_PRODUCTS = `{
  products { edges { node {
    ${PRODUCT_FIELDS}
    ${LIST_NAMES.map((name) => `${name} { edges { node { ${LIST_FIELDS[name]} } } }`).join('\n    ')}
  } } }
}`;

/**
 * https://shopify.dev/docs/api/admin-graphql/2026-07/mutations/bulkOperationRunQuery
 *
 * It may be sent again after a fault: a second job only reads, and is never fetched.
 */
const START = {
  name: 'bulkStart',
  cost: 10,
  query: `mutation BulkStart($query: String!) {
    bulkOperationRunQuery(query: $query) { bulkOperation { id } userErrors { code message } }
  }`,
  data: z.object({
    bulkOperationRunQuery: z
      .object({
        bulkOperation: z.object({ id: z.string() }).nullable(),
        userErrors,
      })
      .nullable(),
  }),
};

/** https://shopify.dev/docs/api/admin-graphql/2026-07/queries/bulkOperation */
const STATUS = {
  name: 'bulkStatus',
  cost: 1,
  query: `query BulkStatus($id: ID!) {
    bulkOperation(id: $id) { status errorCode objectCount url }
  }`,
  data: z.object({
    bulkOperation: z
      .object({
        status: z.string(),
        errorCode: z.string().nullish(),
        objectCount: z.coerce.number(),
        url: z.string().nullish(),
      })
      .nullable(),
  }),
};

const BUSY = new Set(['OPERATION_IN_PROGRESS', 'LIMIT_REACHED']);
const IN_PROGRESS = new Set(['CREATED', 'RUNNING']);

/** About half a minute in all. */
const MAX_BUSY_WAITS = 8;

export interface JobResult {
  readonly url: string;
  readonly lines: number;
}

export async function startJob(context: Context): Promise<string> {
  for (let waits = 0; ; waits += 1) {
    const { data } = await send(context, START, { query: ALL_PRODUCTS });
    const { bulkOperation, userErrors = [] } = data.bulkOperationRunQuery ?? {};
    if (bulkOperation && userErrors.length === 0) return bulkOperation.id;
    if (!userErrors.some(({ code }) => BUSY.has(code ?? ''))) {
      throw refusal('start a bulk job', userErrors, 'BULK_REFUSED');
    }
    if (waits === MAX_BUSY_WAITS) {
      throw new ShopifyError(
        'BULK_BUSY',
        "The app's other bulk jobs leave no room for one more. Sync later, or set bulk: auto.",
      );
    }
    await context.clock.sleep(pollDelayMs(waits), context.signal);
  }
}

/** Waits for a job to end. A store without products gives no result. */
export async function resultOf(context: Context, id: string): Promise<JobResult | undefined> {
  for (let poll = 0; ; poll += 1) {
    const job = (await send(context, STATUS, { id })).data.bulkOperation;
    if (!job) throw jobFailure(id, 'is no longer known to Shopify');

    const { status, errorCode, url, objectCount: lines } = job;
    if (status === 'COMPLETED') {
      if (!url && lines > 0) throw jobFailure(id, `counts ${lines} lines, but has no file`);
      return url ? { url, lines } : undefined;
    }
    if (!IN_PROGRESS.has(status)) {
      throw jobFailure(id, `ended as ${status}${errorCode ? ` (${errorCode})` : ''}`);
    }
    await context.clock.sleep(pollDelayMs(poll), context.signal);
  }
}

export function jobFailure(id: string, what: string): ShopifyError {
  return new ShopifyError('BULK_FAILED', `Bulk job ${digitsOf(id)} ${what}.`);
}
