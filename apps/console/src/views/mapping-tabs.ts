import type { Connection } from '@shelfsync/sync';
import { linkTo } from '../links.ts';
import { mappingsOf, type NamedMapping } from '../mapping-rows.ts';
import type { Tab } from './components.ts';

/** A tab for each mapping, named by its connection alone where that has just one. */
export function mappingTabs(
  path: string,
  connections: readonly Connection[],
  current: NamedMapping | undefined,
): Tab[] {
  return mappingsOf(connections).map(({ connection, name, mapping }) => ({
    label: connection.mappings.size > 1 ? `${connection.name}: ${name}` : connection.name,
    href: linkTo(path, { connection: connection.name, mapping: name }),
    isCurrent: mapping === current?.mapping,
  }));
}
