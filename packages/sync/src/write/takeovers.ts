import { deferredTable, type TakeoverRequest } from '@shelfsync/database';
import type { SourcePage } from '../map/map-page.ts';
import type { Batch, PendingRecord, WriteContext } from '../rules.ts';
import type { Tally } from './tally.ts';

/**
 * Whether a new record may take the key of a stored one now. That depends on the other being gone
 * and on no third asking too, so a record from the store waits for the end of its pass.
 */
export function requestTakeover(
  { origin }: Batch,
  record: PendingRecord,
  { isGone, lastSeenPage, ...request }: TakeoverRequest & { isGone: boolean; lastSeenPage: number },
): boolean {
  const { canConfirm, findings } = origin;
  const { id } = request.predecessor;
  const wasSeen = lastSeenPage >= origin.firstPage;
  if (canConfirm) {
    const isInDoubt =
      lastSeenPage !== origin.page && (wasSeen ? canConfirm.seen : canConfirm.unseen);
    if (isGone || isInDoubt) record.requests.push(request);
    return false;
  }
  if (isGone || findings?.gone.has(id)) return !findings?.contested.has(request.key);
  if (findings ? findings.unknown.has(id) : !wasSeen) {
    record.problems.push({
      path: record.unit.path,
      reason: `it may replace ${id} as ${request.key}, but it is not known whether ${id} is gone. A complete scan will show it: sync with --full.`,
    });
  }
  return false;
}

/** Keeps the page of the records that wait. */
export async function deferPage(
  { connection, rows, secrets }: WriteContext,
  { document, origin }: SourcePage,
  { deferred }: Tally,
): Promise<void> {
  if (deferred.length === 0) return;
  const { page, firstPage, runId, readAt, mapping, parameters } = origin;
  const [earlier] = await rows.select(deferredTable, deferredTable.key, [{ connection, page }]);
  const payload = earlier?.payload ?? secrets.stringify(document);
  await rows.upsert(deferredTable, [
    {
      connection,
      page,
      firstPage,
      runId,
      readAt,
      mapping,
      parameters,
      payload,
      waiting: [...(earlier?.waiting ?? []), ...deferred],
    },
  ]);
}
