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

export interface Store extends StoreSpec {
  /** Its entry in the config file. */
  readonly connection: Readonly<Record<string, string>>;
}

/** The first read of the store prepares its pages, so it must not be timed. */
export async function withStore<T>(spec: StoreSpec, use: (store: Store) => Promise<T>): Promise<T> {
  const child = fork(new URL('store-process.ts', import.meta.url), [JSON.stringify(spec)]);
  try {
    const [connection] = await Promise.race([once(child, 'message'), once(child, 'exit')]);
    if (!connection?.baseUrl)
      throw new Error(`The simulated ${spec.connector} store did not start.`);
    return await use({ ...spec, connection });
  } finally {
    child.kill();
  }
}
