import { type Reader, type Reject, rejectTable } from '@shelfsync/database';
import type { PageRequest } from './request.ts';

/** Names a reject by its record, since each run that reads it again gives it another page. */
export type RejectId = Pick<Reject, 'connection' | 'kind' | 'id' | 'path'>;

export function rejectQuery({ connection, kind, id, path }: RejectId): RejectId {
  return { connection, kind, id, path };
}

export function rejectIdOf(request: PageRequest): RejectId {
  const text = (name: keyof RejectId) => request.text(name) ?? '';
  return { connection: text('connection'), kind: text('kind'), id: text('id'), path: text('path') };
}

/** The path tells apart two records with one key, but may have moved since the link was made. */
export async function findReject(
  reader: Reader,
  { path, ...record }: RejectId,
): Promise<Reject | undefined> {
  const rejects = await reader.find(rejectTable, { where: record });
  return rejects.find((reject) => reject.path === path) ?? rejects[0];
}
