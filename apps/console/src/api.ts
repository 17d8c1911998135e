import { parseChangeQuery } from '@shelfsync/config';
import { UsageError } from '@shelfsync/config/errors';
import { CursorError, listChanges } from '@shelfsync/database';
import type { Context } from 'hono';
import type { Services } from './services.ts';

const PARAMETERS = ['after', 'since', 'run', 'limit'];

/** `GET /api/changes`: a page of the change feed, as `changes --json` gives it. */
export async function serveChanges(c: Context, { database, log }: Services): Promise<Response> {
  try {
    // A misspelt cursor would start the reader again from the oldest change.
    const unknown = Object.keys(c.req.query()).find((name) => !PARAMETERS.includes(name));
    if (unknown !== undefined) {
      throw new UsageError(`There is no parameter "${unknown}". Use ${PARAMETERS.join(', ')}.`);
    }
    return c.json(await listChanges(database, parseChangeQuery(c.req.query())));
  } catch (error) {
    if (error instanceof UsageError || error instanceof CursorError) {
      const { code, message } = error;
      return c.json({ error: { code, message } }, error instanceof CursorError ? 410 : 400);
    }
    log.error({ path: c.req.path, error: String(error) }, 'the changes could not be read');
    const message = "The changes could not be read. See the worker's log.";
    return c.json({ error: { code: 'FAILED', message } }, 500);
  }
}
