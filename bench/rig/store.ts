import { fork } from 'node:child_process';
import { once } from 'node:events';

export const PLATFORMS = { bigcommerce: 'BigCommerce', shopify: 'Shopify' } as const;
export type ConnectorName = keyof typeof PLATFORMS;
export const CONNECTORS = Object.keys(PLATFORMS) as ConnectorName[];

export interface StoreSpec {
  readonly connector: ConnectorName;
  readonly products: number;
  /** Ignores `include_fields`, so that asking for less gains nothing. */
  readonly wholeProducts?: boolean;
}

/** Of the calls that a store received. */
export interface Tally {
  readonly calls: number;
  readonly throttled: number;
}

/** About how long a real store takes to answer a page. */
export const REAL_LATENCY_MS = 1000;
/** BigCommerce's. */
export const STANDARD_QUOTA = { calls: 150, windowMs: 30_000 };

export interface Store extends StoreSpec {
  /** Its entry in the config file. */
  readonly connection: Readonly<Record<string, string>>;
  /** During `run`, each call takes so long, and counts against an unused `STANDARD_QUOTA`. */
  slowed<T>(latencyMs: number, run: () => Promise<T>): Promise<T & Tally>;
}

/** The first read of the store prepares its pages, so it must not be timed. */
export async function withStore<T>(spec: StoreSpec, use: (store: Store) => Promise<T>): Promise<T> {
  const child = fork(new URL('store-process.ts', import.meta.url), [JSON.stringify(spec)]);
  try {
    const [connection] = await Promise.race([once(child, 'message'), once(child, 'exit')]);
    if (!connection?.baseUrl)
      throw new Error(`The simulated ${spec.connector} store did not start.`);
    const setLatency = async (ms: number): Promise<Tally> => {
      child.send(ms);
      return (await once(child, 'message'))[0];
    };
    return await use({
      ...spec,
      connection,
      async slowed(latencyMs, run) {
        await setLatency(latencyMs);
        return { ...(await run()), ...(await setLatency(0)) };
      },
    });
  } finally {
    child.kill();
  }
}
