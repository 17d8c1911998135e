import { systemTable } from './declare.ts';

/** Someone whose details were erased, and must not be stored again. */
export interface Erasure {
  /** Blank for one that holds in every connection. */
  connection: string;
  /** A record's id, or the hash of an email address. */
  subject: string;
  erasedAt: string;
}

export const erasureTable = systemTable<Erasure>('erasure', ['connection', 'subject'], {
  connection: 'text',
  subject: 'text',
  erasedAt: 'datetime',
});
