import type { ConnectionConfig } from '@shelfsync/config';
import { paramsOf } from '@shelfsync/http';
import type { Invocation, Outcome } from '../../action.ts';

export const WHERE_FUNCTIONS_GO =
  'Functions are written under a connection with "connector: rest".';

export function listFunctions(
  { out }: Invocation,
  { name, connector, settings }: ConnectionConfig,
): Outcome {
  const functions = (connector.functions?.(settings) ?? []).map((fn) => ({
    name: fn.name,
    method: fn.method ?? (fn.graphql ? 'POST' : 'GET'),
    // A query in the path may hold a key.
    path: fn.path.replace(/\?.*/s, ''),
    params: [...paramsOf(fn)],
  }));
  if (functions.length === 0) out.line(`${name} has no functions. ${WHERE_FUNCTIONS_GO}`);
  else {
    out.table(
      ['Function', 'Method', 'Path', 'Params'],
      functions.map((fn) => [fn.name, fn.method, fn.path, fn.params.join(', ')]),
    );
  }
  return { json: { functions } };
}
