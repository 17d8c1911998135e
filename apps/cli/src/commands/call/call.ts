import type { ConnectionConfig } from '@shelfsync/config';
import { loadConfig } from '@shelfsync/config';
import { UsageError } from '@shelfsync/config/errors';
import { type ApiFunction, formatDuration, paramsOf } from '@shelfsync/http';
import { didYouMean } from '@shelfsync/mapping';
import { dim, withCommas } from '@shelfsync/output';
import { createContext } from '@shelfsync/sync';
import type { Invocation, Outcome } from '../../action.ts';
import { listFunctions, WHERE_FUNCTIONS_GO } from './list.ts';
import { prepareOutput } from './output.ts';
import { maskedHeaders, showBody, showRequest } from './show.ts';

export interface CallOptions {
  readonly param?: readonly string[];
  readonly row?: readonly string[];
  readonly file?: readonly string[];
  readonly output?: string;
  readonly dryRun?: boolean;
}

/** A response that is saved is not parsed by anyone, so it may be a large document. */
const MAX_SAVED_BYTES = 2 ** 30;

export async function call(
  invocation: Invocation,
  name: string,
  functionName: string | undefined,
  options: CallOptions,
): Promise<Outcome> {
  const { configFile, err, signal } = invocation;
  const config = await loadConfig({
    file: configFile,
    connections: [name],
    without: functionName === undefined ? ['worker', 'credentials'] : ['worker'],
  });
  const connection = config.connections[0] as ConnectionConfig;
  if (functionName === undefined) return listFunctions(invocation, connection);
  const fn: ApiFunction = { ...findFunction(connection, functionName), expects: 'anything' };
  const inputs = {
    params: parseParams(fn, options.param ?? []),
    rows: options.row && (await (await import('./rows.ts')).readRows(config.database, options.row)),
    files: options.file?.map((path) => ({ path })),
  };
  const { client } = createContext(
    { ...connection, processors: config.processors },
    {
      signal,
      maxBytes: options.output ? MAX_SAVED_BYTES : undefined,
      onWait: ({ reason, ms }) => err.line(dim(`Waiting ${formatDuration(ms)} (${reason})`)),
    },
  );
  if (options.dryRun) return showRequest(invocation, await client.preview(fn, inputs));

  // Check the output path first, since the call may not be safe to repeat.
  const save = options.output === undefined ? undefined : await prepareOutput(options.output);
  const response = await client.call(fn, inputs);
  const { status, bytes } = response;
  const summary = { status, headers: maskedHeaders(response, client.secrets), bytes: bytes.length };
  if (!save) return { json: { ...summary, ...showBody(invocation, response, client.secrets) } };

  const file = await save(response, fn.name);
  invocation.out.line(`Saved ${withCommas(bytes.length)} bytes to ${file}`);
  return { json: { ...summary, file } };
}

function findFunction(
  { name, connector, settings }: ConnectionConfig,
  wanted: string,
): ApiFunction {
  const functions = connector.functions?.(settings) ?? [];
  const found = functions.find((fn) => fn.name === wanted);
  if (found) return found;
  const names = functions.map((fn) => fn.name);
  const hint = names.length > 0 ? hintFor(wanted, names) : WHERE_FUNCTIONS_GO;
  throw new UsageError(`${name} has no function named "${wanted}". ${hint}`);
}

function parseParams(fn: ApiFunction, flags: readonly string[]): Record<string, string> {
  const known = paramsOf(fn);
  // A processor may read any param.
  const takesAny = fn.variables?.some(
    ({ name, processor }) => processor || (typeof name === 'object' && name.processor),
  );
  const params = new Map<string, string>();
  for (const flag of flags) {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(flag) ?? [];
    if (name === undefined) throw new UsageError('Write each --param as name=value.');
    if (params.has(name)) throw new UsageError(`--param ${name} is given twice.`);
    if (!known.has(name) && !takesAny) {
      const hint =
        known.size > 0 ? hintFor(name, [...known]) : 'It reads none: add a variable for it.';
      throw new UsageError(`${fn.name} has no param named "${name}". ${hint}`);
    }
    params.set(name, value);
  }
  return Object.fromEntries(params);
}

function hintFor(wanted: string, names: readonly string[]): string {
  return didYouMean(wanted, names) ?? `It has: ${names.join(', ')}.`;
}
