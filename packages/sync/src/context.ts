import { type ClientOptions, createClient, Secrets, systemClock } from '@shelfsync/http';
import type { Connection } from './connection.ts';
import type { Context } from './connector/contract.ts';

export interface ContextOptions
  extends Pick<
    ClientOptions,
    'clock' | 'signal' | 'secrets' | 'transport' | 'onMessage' | 'onWait'
  > {
  readonly warn?: (message: string) => void;
}

/** What a connector's functions are called with. Making it calls nothing. */
export function createContext(connection: Connection, options: ContextOptions = {}): Context {
  const { connector, settings, baseUrl, timeoutMs, retry, variableProcessors } = connection;
  const { clock = systemClock, signal = new AbortController().signal, warn = () => {} } = options;
  const { secrets = new Secrets(), transport, onMessage, onWait } = options;
  for (const name of connector.secrets ?? []) {
    const value: unknown = Reflect.get(Object(settings), name);
    if (typeof value === 'string') secrets.add(value);
    secrets.addField(name);
  }
  const client = createClient(connector.api(settings), {
    origin: baseUrl,
    timeoutMs,
    retry,
    processors: variableProcessors,
    clock,
    signal,
    secrets,
    transport,
    onMessage,
    onWait,
  });
  return { settings, client, clock, signal, warn };
}
