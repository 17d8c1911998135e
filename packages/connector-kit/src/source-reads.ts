// For a connector whose API gives only the fields that it is asked for. It is not public yet.
import type { SourceRead } from '@shelfsync/mapping';
import type { Context } from './context.ts';

export { didYouMean, type SourceRead } from '@shelfsync/mapping';

export interface MappedContext extends Context {
  /** Every path that the mapping of one of the connection's streams reads. */
  readsOf?(stream: string): readonly SourceRead[];
}
