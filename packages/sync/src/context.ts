import type { MappedContext } from '@shelfsync/connector-kit/source-reads';
import { MAIN_STREAM } from '@shelfsync/database';
import { type ClientOptions, createClient, Secrets, systemClock } from '@shelfsync/http';
import type { Connection } from './connection.ts';
import { DEFAULT_MAPPING } from './map/identify.ts';

export interface ContextOptions
  extends Pick<
    ClientOptions,
    'account' | 'clock' | 'signal' | 'secrets' | 'transport' | 'onMessage' | 'onWait' | 'maxBytes'
  > {
  readonly warn?: (message: string) => void;
}

type Callable = Pick<
  Connection,
  | 'connector'
  | 'settings'
  | 'parameters'
  | 'baseUrl'
  | 'timeoutMs'
  | 'retry'
  | 'processors'
  | 'pageSize'
  | 'webhooks'
  | 'parallelCalls'
> &
  Partial<Pick<Connection, 'mappings'>>;

/** What a connector's functions are called with. Making it calls nothing. */
export function createContext(connection: Callable, options: ContextOptions = {}): MappedContext {
  const { connector, settings, baseUrl, timeoutMs, retry, processors } = connection;
  const { clock = systemClock, signal = new AbortController().signal, warn = () => {} } = options;
  const { secrets = new Secrets(), account, transport, onMessage, onWait, maxBytes } = options;
  for (const name of connector.secrets ?? []) {
    const value: unknown = Reflect.get(Object(settings), name);
    if (typeof value === 'string') secrets.add(value);
    secrets.addField(name);
  }
  for (const secret of connection.webhooks?.secrets ?? []) secrets.add(secret);
  const parallelCalls = connection.parallelCalls ?? connector.parallelCalls;
  const client = createClient(connector.api(settings), {
    account,
    parallelCalls,
    origin: baseUrl,
    timeoutMs,
    retry,
    processors,
    clock,
    signal,
    secrets,
    transport,
    onMessage,
    onWait,
    maxBytes,
  });
  const readsOf = (stream: string) =>
    connection.mappings?.get(stream === MAIN_STREAM ? DEFAULT_MAPPING : stream)?.reads ?? [];
  return {
    readsOf,
    settings,
    parameters: connection.parameters ?? {},
    client,
    clock,
    signal,
    warn,
    pageSize: connection.pageSize,
    // A recording is made and replayed one call at a time, so that its calls never depend on timing.
    parallelCalls: transport ? 1 : (parallelCalls ?? 1),
    onWait: (ms, detail) => onWait?.({ reason: 'pacing', ms, detail }),
  };
}
