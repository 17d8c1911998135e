import type { Row } from '@shelfsync/mapping';
import type { OrderPolicy } from '../contract.ts';
import { digestOf } from '../rows.ts';

const HASH_LENGTH = 8;

/**
 * The names that an order may have in the destination: the plain one, and one for when that is
 * taken. They depend on the order alone, so they find it again even after the database is lost.
 */
export function referencesOf(header: Row, policy: OrderPolicy): [string, string] {
  const { maxReferenceLength, prefixes } = policy;
  const connection = String(header.connection);
  const prefix = Object.hasOwn(prefixes, connection) ? prefixes[connection] : `${connection}-`;
  // Other characters may mean something in a filter, or have no capital.
  const plain = `${prefix}${header.no ?? header.external_id}`
    .replace(/[^\w#/-]/g, '_')
    .toUpperCase();
  const hash = digestOf([connection, header.external_id]).slice(0, HASH_LENGTH).toUpperCase();
  const hashed = `${plain.slice(-(maxReferenceLength - HASH_LENGTH - 1))}-${hash}`;
  return [plain.length > maxReferenceLength ? hashed : plain, hashed];
}
