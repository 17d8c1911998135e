// Under `bulk: auto`, a scan is paged or a bulk job, whichever is expected to end sooner.
import { type Page, type ReadContext, z } from '@shelfsync/connector-kit';
import { BULK_START } from './bulk/job.ts';
import { PAGE_SIZE } from './graphql.ts';
import { PAGE_COST } from './product-reader.ts';
import type { Settings } from './settings.ts';

export type Method = 'pages' | 'bulk';

/** On any plan, these take a few calls and hardly a wait. */
const ALWAYS_PAGED_PRODUCTS = 2000;
/** The start, the download, and the polls of a job that takes two minutes. */
const BULK_CALLS = 15;

// Until a method has been timed, a job is taken to read as fast as pages that never wait.
const PAGE_MS = 1000;
const JOB_OVERHEAD_MS = 3000;
/** What a page of typical products costs once the unused points are refunded. */
const PAGE_POINTS = 220;
/** After this a timing is dropped, so that one bad day does not rule a method out for ever. */
const TIMING_LIFE_MS = 14 * 24 * 60 * 60 * 1000;

const STANDARD_PLAN = { bucket: 2000, restorePerSecond: 100 };
const plan = z.object({ bucket: z.number(), restorePerSecond: z.number() }).catch(STANDARD_PLAN);

const timing = z.object({ msPerProduct: z.number(), at: z.number() });
/** The bookmark: what the last scan by each method took. */
const timings = z.object({ pages: timing, bulk: timing }).partial().catch({});

export function scanCalls({ bulk }: Settings, count: number | undefined): number | undefined {
  if (bulk === 'always' || hasChoice(bulk, count)) return BULK_CALLS;
  return count === undefined ? undefined : Math.max(1, Math.ceil(count / PAGE_SIZE));
}

export function chooseMethod(context: ReadContext<Settings>): Method {
  const { settings, store, client, clock } = context;
  const { count = 0 } = store;
  if (!hasChoice(settings.bulk, count)) return settings.bulk === 'always' ? 'bulk' : 'pages';
  // A recording leaves the plan out. A HAR file has it, and names no function.
  const recorded = client.replayedFunctions;
  if (recorded?.size) return recorded.has(BULK_START.name) ? 'bulk' : 'pages';

  const timedMs = (method: Method) => {
    const last = timings.parse(context.bookmark)[method];
    return last && clock.now() - last.at < TIMING_LIFE_MS ? last.msPerProduct * count : undefined;
  };
  const pagesMs = timedMs('pages') ?? estimatePagesMs(context, count);
  const bulkMs = timedMs('bulk') ?? JOB_OVERHEAD_MS + Math.ceil(count / PAGE_SIZE) * PAGE_MS;
  return bulkMs < pagesMs ? 'bulk' : 'pages';
}

/** Gives the pages of a whole scan, and then how long they took to come. */
export async function* timed(
  { settings, store, clock, bookmark }: ReadContext<Settings>,
  method: Method,
  pages: AsyncIterable<Page>,
): AsyncGenerator<Page> {
  let ms = 0;
  let askedAt = clock.now();
  for await (const page of pages) {
    ms += clock.now() - askedAt;
    yield page;
    askedAt = clock.now();
  }
  const { count = 0 } = store;
  if (!hasChoice(settings.bulk, count)) return;
  const last = { msPerProduct: ms / count, at: clock.now() };
  yield { bookmark: { ...timings.parse(bookmark), [method]: last } };
}

function hasChoice(bulk: Settings['bulk'], count = 0): boolean {
  return bulk === 'auto' && count > ALWAYS_PAGED_PRODUCTS;
}

/** The points that are restored during the calls are left to the connection's other streams. */
function estimatePagesMs({ store, pageSize = PAGE_SIZE }: ReadContext, count: number): number {
  const { bucket, restorePerSecond } = plan.parse(store.traits);
  const pages = Math.ceil(count / Math.min(pageSize, PAGE_SIZE));
  const shortfall = (pages - 1) * PAGE_POINTS + PAGE_COST - bucket;
  return pages * PAGE_MS + (Math.max(0, shortfall) / restorePerSecond) * 1000;
}
