import { loadConfig } from '@shelfsync/config';
import { EXIT, exitCodeOf } from '@shelfsync/config/errors';
import type { Invocation, Outcome } from '../../action.ts';
import { checkConnections } from './connections.ts';
import { checkDestinations } from './destinations.ts';

export async function check(
  invocation: Invocation,
  names: readonly string[],
  { offline = false }: { readonly offline?: boolean },
): Promise<Outcome> {
  // If this fails, checking the connections fails too, and with all the file's problems at once.
  const listing = await loadConfig({
    file: invocation.configFile,
    connections: [],
    without: ['worker', 'credentials'],
  }).catch(() => undefined);
  const targets = (listing?.listedDestinations ?? [])
    .map(({ name }) => name)
    .filter((name) => names.length === 0 || names.includes(name));
  const others = names.filter((name) => !targets.includes(name));
  const hasConnections = (names.length > 0 ? others : (listing?.listed ?? [])).length > 0;

  const { database, connections } =
    hasConnections || targets.length === 0
      ? await checkConnections(invocation, others, offline)
      : { database: null, connections: [] };
  const destinations =
    targets.length > 0 ? await checkDestinations(invocation, targets, offline) : undefined;

  const code = [database, ...connections, ...(destinations ?? [])].find((it) => it?.code)?.code;
  return {
    json: { ok: !code, database, connections, destinations },
    exitCode: code ? exitCodeOf({ code }) : EXIT.done,
  };
}
