import type { Page } from '@shelfsync/connector-kit';
import type { Connection, ConnectionStream } from '@shelfsync/sync';

/** The same connection, with `after` called once the engine has taken each page of a read. */
export function withPages(connection: Connection, after: (page: Page) => void): Connection {
  async function* watch(pages: AsyncIterable<Page>): AsyncGenerator<Page> {
    for await (const page of pages) {
      yield page;
      after(page);
    }
  }
  return withStreamOverrides(connection, ({ scan, changes }) => ({
    scan: (context) => watch(scan(context)),
    changes: changes && ((context, since) => watch(changes(context, since))),
  }));
}

export function withStreamOverrides(
  connection: Connection,
  override: (stream: ConnectionStream) => Partial<ConnectionStream>,
): Connection {
  return {
    ...connection,
    streams: connection.streams.map((stream) => ({ ...stream, ...override(stream) })),
  };
}
