import { CommandError } from '@shelfsync/config/errors';
import type { Context } from '@shelfsync/connector-kit';
import type { Connection } from '@shelfsync/sync';

/** Tries each stream, and throws one error that names all the scopes that any of them lacks. */
export async function checkStreams({ streams }: Connection, context: Context): Promise<void> {
  const lacking: string[] = [];
  for (const stream of streams) {
    const own = { ...context, stream: { since: stream.since, personalData: stream.personalData } };
    const scopes = (await stream.missingScopes?.(own)) ?? [];
    const noun = scopes.length > 1 ? 'scopes' : 'scope';
    if (scopes.length > 0)
      lacking.push(`The stream ${stream.name} lacks the ${noun} ${scopes.join(', ')}.`);
    else await stream.describe?.(own);
  }
  if (lacking.length > 0) {
    throw new CommandError(
      `${lacking.join(' ')} Grant what is missing in the store's admin, or turn the stream off.`,
    );
  }
}
