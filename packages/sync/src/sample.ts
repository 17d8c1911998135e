import type { ReadContext } from '@shelfsync/connector-kit';
import { Secrets } from '@shelfsync/http';
import { isObject, type Json } from '@shelfsync/mapping';
import type { Connection, ConnectionStream } from './connection.ts';
import { type ContextOptions, createContext } from './context.ts';
import { withoutPersonal } from './personal-data.ts';
import { defaultMappingOf } from './run/sync-pages.ts';

/** One page, as a mapping would get it. It holds no secret. */
export interface Sample {
  readonly document: Json;
  /** The name of the mapping that reads it. */
  readonly mapping: string;
  /** Those that the mapping reads. */
  readonly parameters: Readonly<Record<string, Json>>;
}

export interface SampleOptions extends Pick<ContextOptions, 'signal' | 'warn'> {
  /** The most records to keep. */
  readonly limit?: number | undefined;
}

/** Reads a scan as far as its first records, and stores nothing. `undefined` if there are none. */
export async function readSample(
  connection: Connection,
  stream: ConnectionStream,
  { limit, signal, warn }: SampleOptions = {},
): Promise<Sample | undefined> {
  const secrets = new Secrets();
  const calls = new AbortController();
  const context = createContext(connection, {
    secrets,
    signal: signal ? AbortSignal.any([signal, calls.signal]) : calls.signal,
    warn: (text) => warn?.(secrets.mask(text)),
  });
  try {
    const store = await connection.connector.describe(context);
    const own = { ...context, stream: { since: stream.since, personalData: stream.personalData } };
    const info = await stream.describe?.(own);
    const known = { ...store.parameters, ...info?.parameters, ...connection.parameters };
    const reading: ReadContext = {
      ...own,
      // Told how large the store is, a connector may start an export of all of it.
      store: { ...store, count: undefined },
      checkpoint: undefined,
      keysRead: (source) => [...stream.mappings.values()][0]?.keysRead(source),
      keepsResponses: true,
    };
    for await (const { document, mapping = defaultMappingOf(stream) } of stream.scan(reading)) {
      if (document === undefined) continue;
      const withheld = stream.personalData ? [] : (stream.personalFields ?? []);
      const read = stream.mappings.get(mapping)?.parameters ?? [];
      return {
        document: JSON.parse(
          secrets.stringify(withoutPersonal(withheld, firstRecords(document, limit))),
        ),
        mapping,
        parameters: Object.fromEntries(Object.entries(known).filter(([key]) => read.includes(key))),
      };
    }
    return undefined;
  } catch (error) {
    if (error instanceof Error) error.message = secrets.mask(error.message);
    throw error;
  } finally {
    calls.abort();
  }
}

/** Shortens the outermost lists. */
function firstRecords(value: Json, limit: number | undefined): Json {
  if (Array.isArray(value)) return value.slice(0, limit);
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [key, firstRecords(inner, limit)]),
  );
}
