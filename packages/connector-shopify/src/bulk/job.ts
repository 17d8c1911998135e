import { type Context, z } from '@shelfsync/connector-kit';
import { pollDelayMs } from '../backoff.ts';
import { hasCode, isQueryError, refusal, ShopifyError } from '../error.ts';
import { send, userErrors } from '../graphql.ts';
import type { MappedFields } from '../mapped-fields/index.ts';
import { LIST_FIELDS, LIST_NAMES, PRODUCT_FIELDS } from '../product.ts';
import { productFields } from '../product-reader.ts';
import { ENABLE_BULK } from './job-status.ts';

/** https://shopify.dev/docs/api/usage/bulk-operations/queries */
function allProducts(fields: MappedFields): string {
  const lists = LIST_NAMES.map(
    (name) => `${name} { edges { node { ${fields.select(LIST_FIELDS[name], name, 'nodes')} } } }`,
  );
  return `{
  products { edges { node {
    ${fields.select(PRODUCT_FIELDS)}
    ${lists.join('\n    ')}
  } } }
}`;
}

/**
 * https://shopify.dev/docs/api/admin-graphql/2026-07/mutations/bulkOperationRunQuery
 *
 * It may be sent again after a fault: a second job only reads, and is never fetched.
 */
export const BULK_START = {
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

const BUSY = new Set(['OPERATION_IN_PROGRESS', 'LIMIT_REACHED']);

/** About half a minute in all. */
const MAX_BUSY_WAITS = 8;

export async function startJob(context: Context): Promise<string> {
  const fields = productFields(context);
  const query = allProducts(fields);
  for (let waits = 0; ; waits += 1) {
    const { data } = await send(context, BULK_START, { query }).catch(explainDenial);
    const { bulkOperation, userErrors = [] } = data.bulkOperationRunQuery ?? {};
    if (bulkOperation && userErrors.length === 0) return bulkOperation.id;
    if (userErrors.some(({ code }) => code === 'ACCESS_DENIED')) {
      throw refusal('start a bulk job', [...userErrors, { message: ENABLE_BULK }], 'BULK_REFUSED');
    }
    if (!userErrors.some(({ code }) => BUSY.has(code ?? ''))) {
      const refused = refusal('start a bulk job', userErrors, 'BULK_REFUSED');
      throw fields.blame(refused) ?? refused;
    }
    if (waits === MAX_BUSY_WAITS) {
      throw new ShopifyError(
        'BULK_BUSY',
        "The app's other bulk jobs leave no room for one more. Sync later, or set bulk: auto.",
      );
    }
    context.onWait?.(pollDelayMs(waits), "for the app's other bulk jobs");
    await context.clock.sleep(pollDelayMs(waits), context.signal);
  }
}

/** The scopes have been tried by now, so it is bulk queries themselves that are denied. */
function explainDenial(error: unknown): never {
  if (!isQueryError(error) || !hasCode(error, 'DENIED')) throw error;
  const message = `Shopify refused to start a bulk job (ACCESS_DENIED). ${ENABLE_BULK}.`;
  throw new ShopifyError('BULK_REFUSED', message);
}
