import type { Page } from '@shelfsync/connector-kit';
import type { Connection } from '@shelfsync/sync';

/** The same connection, with `after` called once the engine has taken each page of a read. */
export function withPages(connection: Connection, after: (page: Page) => void): Connection {
  async function* watch(pages: AsyncIterable<Page>): AsyncGenerator<Page> {
    for await (const page of pages) {
      yield page;
      after(page);
    }
  }
  const { connector } = connection;
  const changes = connector.changes?.bind(connector);
  return withOverrides(connection, {
    scan: (context) => watch(connector.scan(context)),
    changes: changes && ((context, since) => watch(changes(context, since))),
  });
}

export function withOverrides(
  connection: Connection,
  parts: Partial<Connection['connector']>,
): Connection {
  return { ...connection, connector: { ...connection.connector, ...parts } };
}
