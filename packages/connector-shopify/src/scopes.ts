import { type Context, z } from '@shelfsync/connector-kit';
import { send } from './graphql.ts';

/** https://shopify.dev/docs/api/admin-graphql/2026-07/queries/currentAppInstallation */
const GRANTED = {
  name: 'scopes',
  cost: 2,
  query: `query Scopes { currentAppInstallation { accessScopes { handle } } }`,
  data: z.object({
    currentAppInstallation: z.object({ accessScopes: z.array(z.object({ handle: z.string() })) }),
  }),
};

/** Those of these scopes that the app lacks. A refused query would show only the first. */
export async function missingScopes(
  context: Context,
  needed: readonly string[],
): Promise<string[]> {
  const { accessScopes } = (await send(context, GRANTED)).data.currentAppInstallation;
  // Whoever may write may also read.
  const granted = accessScopes.map(({ handle }) => handle.replace(/^write_/, 'read_'));
  return needed.filter((scope) => !granted.includes(scope));
}
