import { type Context, optionalPart, z } from '@shelfsync/connector-kit';
import { pollDelayMs } from '../backoff.ts';
import { ShopifyError, type ShopifyErrorCode } from '../error.ts';
import { send } from '../graphql.ts';
import { numericIdOf } from '../ids.ts';
import type { Settings } from '../settings.ts';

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

/** https://shopify.dev/docs/api/admin-graphql/2026-07/mutations/bulkOperationCancel */
const CANCEL = {
  name: 'bulkCancel',
  cost: 10,
  query: `mutation BulkCancel($id: ID!) {
    bulkOperationCancel(id: $id) { userErrors { message } }
  }`,
  data: z.unknown(),
};

const IN_PROGRESS = new Set(['CREATED', 'RUNNING']);
const DEFAULT_STALL_MS = 30 * 60_000;

export const ENABLE_BULK =
  'Since November 2026 an app built by a partner must enable bulk queries in its settings';

export interface JobResult {
  readonly url: string;
  readonly lines: number;
}

/** Waits for a job to end. A store without products gives no result. */
export async function resultOf(
  context: Context<Settings>,
  id: string,
): Promise<JobResult | undefined> {
  const { clock, signal } = context;
  const stallMs = stallLimitMs(context);
  let progress = { lines: -1, at: 0 };
  for (let poll = 0; ; poll += 1) {
    const job = (await send(context, STATUS, { id })).data.bulkOperation;
    if (!job) throw jobFailure(id, 'is no longer known to Shopify');

    const { status, errorCode, url, objectCount: lines } = job;
    if (status === 'COMPLETED') {
      if (!url && lines > 0) throw jobFailure(id, `counts ${lines} lines, but has no file`);
      return url ? { url, lines } : undefined;
    }
    if (!IN_PROGRESS.has(status)) {
      const ending = `ended as ${status}${errorCode ? ` (${errorCode})` : ''}`;
      if (errorCode !== 'ACCESS_DENIED') throw jobFailure(id, ending);
      throw jobFailure(id, `${ending}. ${ENABLE_BULK}`, 'BULK_REFUSED');
    }

    if (lines !== progress.lines) progress = { lines, at: clock.now() };
    const leftMs = progress.at + stallMs - clock.now();
    if (leftMs <= 0) {
      // It would otherwise hold one of the app's five places for days.
      await optionalPart(context, 'The job was not cancelled.', () =>
        send(context, CANCEL, { id }),
      );
      const stall = `stood still at ${lines} objects for longer than bulkStall`;
      throw jobFailure(id, stall, 'BULK_STALLED');
    }
    const delayMs = Math.min(pollDelayMs(poll), leftMs);
    context.onWait?.(delayMs, `for bulk job ${numericIdOf(id)} (${status}, ${lines} objects)`);
    await clock.sleep(delayMs, signal);
  }
}

/** A job is given up only if paging may take its place. */
function stallLimitMs({ settings, client }: Context<Settings>): number {
  if (settings.bulk !== 'auto' || client.replayedRevision === 1) return Number.POSITIVE_INFINITY;
  return settings.bulkStall ?? DEFAULT_STALL_MS;
}

export function jobFailure(
  id: string,
  what: string,
  code: ShopifyErrorCode = 'BULK_FAILED',
): ShopifyError {
  return new ShopifyError(code, `Bulk job ${numericIdOf(id)} ${what}.`);
}
