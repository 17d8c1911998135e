import { HttpError } from '@shelfsync/http';
import type { Context } from './context.ts';
import { PagingError } from './paging-styles.ts';

/**
 * Reads something that the records can do without. If the store does not give it, this warns with
 * `consequence` and gives `undefined`. Leave such a value absent: `null` would clear what is stored.
 */
export async function optionalPart<Value>(
  { warn }: Pick<Context, 'warn'>,
  consequence: string,
  read: () => Promise<Value>,
): Promise<Value | undefined> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof HttpError || error instanceof PagingError)) throw error;
    warn(`${consequence} ${error.message}`);
    return undefined;
  }
}
