import { type Database, formatTable } from '@shelfsync/database';
import { Hono } from 'hono';
import type { Metrics } from './metrics.ts';
import type { Outages } from './outages.ts';
import type { ManagedScheduler } from './scheduler.ts';
import { withTimeout } from './timeouts.ts';

const DATABASE_TIMEOUT_MS = 3000;

export type Phase = 'starting' | 'running' | 'stopping';

export interface HealthOptions {
  readonly database: Database;
  readonly scheduler: ManagedScheduler;
  readonly metrics: Metrics;
  readonly outages: Outages;
  phase(): Phase;
}

/** What supervisors and Prometheus read. The health routes need no token, so they show no names. */
export function healthRoutes(options: HealthOptions): Hono {
  const { database, scheduler, metrics, outages, phase } = options;

  async function notReadyReason(): Promise<string | undefined> {
    if (phase() !== 'running') return phase();
    if (outages.reason) return outages.reason;
    const reading = Promise.all([database.count(formatTable), scheduler.ping?.()]).catch(() => {});
    return (await withTimeout(DATABASE_TIMEOUT_MS, reading)) ? undefined : 'database unavailable';
  }

  return new Hono()
    .get('/healthz', (context) => context.json({ status: 'ok' }))
    .get('/readyz', async (context) => {
      const status = await notReadyReason();
      return context.json({ status: status ?? 'ok' }, status ? 503 : 200);
    })
    .get('/metrics', async (context) =>
      context.body(await metrics.render(), 200, { 'Content-Type': metrics.contentType }),
    );
}
