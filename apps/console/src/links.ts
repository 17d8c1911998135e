// Addresses. Store text goes in the query, where an item no such as ".." or "A/B" stays a value.
import type { RowId } from '@shelfsync/mapping';
import type { Connection } from '@shelfsync/sync';

export type Query = Readonly<Record<string, string | number | undefined>>;

export function linkTo(path: string, query: Query = {}): string {
  const search = new URLSearchParams();
  for (const [name, value = ''] of Object.entries(query)) {
    if (value !== '') search.set(name, String(value));
  }
  return search.size === 0 ? path : `${path}?${search}`;
}

export function itemLink(no: unknown): string {
  return linkTo('/item', { no: String(no) });
}

export function mappingRowLink(connection: string, mapping: string, row: RowId): string {
  return `${linkTo('/mappings', { connection, mapping })}#${rowAnchor(row)}`;
}

export function rowAnchor({ sequence, file }: RowId): string {
  return file === undefined ? `row-${sequence}` : `row-${sequence}-${encodeURIComponent(file)}`;
}

/** A product's page in its store's admin, if the connector knows one. */
export function adminLink(connection: Connection | undefined, id: string): string | undefined {
  const url = connection?.connector.productUrl?.(connection.settings, id);
  return url !== undefined && isWebAddress(url) ? url : undefined;
}

export function isWebAddress(text: string): boolean {
  return /^https?:\/\/\S+$/i.test(text) && URL.canParse(text);
}
