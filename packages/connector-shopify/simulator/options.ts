import type { SimulatorOptions } from '@shelfsync/testkit/simulators';
import type { Plan } from './cost.ts';

/** Options are read at each call, so a test may change them while the store is up. */
export interface ShopifyOptions extends SimulatorOptions {
  /** Defaults to `simulated.myshopify.com`. Each name has a shop id of its own. */
  shop?: string;
  /** Which credentials `connection` holds. The store accepts both. */
  auth?: 'accessToken' | 'clientCredentials';
  /** How long a token from client credentials lasts. Defaults to a day. */
  tokenLifeMs?: number;
  /** Defaults to all that the connector uses, except `read_all_orders`. */
  scopes?: readonly string[];
  /** `false` refuses a shopper's name, street, zip, email and phone. */
  protectedData?: boolean;
  /** The version that the store answers with, whichever is asked for. */
  apiVersion?: string;
  readonly plan?: Plan;
  /** The most that one query may cost. Defaults to 1,000. */
  maxQueryCost?: number;
  /** Serves at most so many products a page. */
  pageCap?: number;
  /** How long a change takes to show in searches. */
  searchLagMs?: number;
  bulk?: BulkOptions;
  /** How long an uploaded image stays in processing. */
  processingMs?: number;
  /** Makes the processing of uploaded images fail with this message. */
  processingError?: string;
}

export interface BulkOptions {
  /** How long a job runs. */
  durationMs?: number;
  /** How jobs that start from now on end. */
  outcome?: 'COMPLETED' | 'FAILED' | 'CANCELED';
  /** The app may not run bulk queries, which shows at the `start` or in the `job`'s status. */
  denied?: 'start' | 'job';
  /** A running job's count rises. By default it stands at 0. */
  counts?: boolean;
  /** Where children stand in the file. By default they follow their parent, but not directly. */
  order?: 'grouped' | 'interleaved' | 'children-first' | 'shuffled';
  /** How many jobs may run at once. Defaults to 5. */
  concurrency?: number;
  /** Lines that it refuses are left out of the download, but not out of the job's count. */
  keepLine?: (line: string, index: number) => boolean;
}
