import {
  type ApiFunction,
  type Context,
  defineConnector,
  type Listing,
  type MappingDefinition,
  type Page,
  pages,
  pagingParams,
  paramsOf,
  type ReadContext,
  type Store,
  valueAt,
  withParams,
} from '@shelfsync/connector-kit';
import { apiOf } from './api.ts';
import type { FunctionSettings } from './function-schema.ts';
import { type Settings, settingsSchema } from './settings.ts';
import { storeIdOf } from './store-id.ts';

type RestFunction = FunctionSettings & ApiFunction;

export const rest = defineConnector<Settings>({
  name: 'rest',
  settings: settingsSchema,
  api: apiOf,
  functions: (settings) => functionsOf(settings).map(withListParams),
  mapping: (settings) =>
    Object.fromEntries(
      synced(settings).map(({ name, mapping }) => [name, mapping as MappingDefinition | string]),
    ),
  describe,
  scan: (context) => read(context, synced(context.settings)),
  changes: (context, since) => read(context, synced(context.settings), since),
  // When a record is deleted during a scan, the rest move up and one slips between two numbered
  // pages; a link or cursor may hide such a number. So those lists are read once more.
  recheck: (context) =>
    read(
      { ...context, checkpoint: undefined },
      synced(context.settings).filter(({ paging }) => paging && paging.type !== 'lastId'),
    ),
});

function functionsOf({ functions }: Settings): RestFunction[] {
  return Object.entries(functions).map(([name, fn]) => ({ ...fn, name }));
}

/** Lets `call` give by hand the parameters that a sync would send. */
function withListParams(fn: RestFunction): ApiFunction {
  const { size, position } = fn.paging ? pagingParams(fn.paging) : {};
  const read = paramsOf(fn);
  const added = [size, position, fn.since?.param].flatMap((name) =>
    name === undefined || read.has(name) ? [] : { scope: 'query' as const, name, param: name },
  );
  return { ...fn, variables: [...fn.variables, ...added] };
}

function synced(settings: Settings): RestFunction[] {
  return functionsOf(settings).filter(({ mapping }) => mapping !== undefined);
}

async function describe(context: Context<Settings>): Promise<Store> {
  const { settings, client } = context;
  const check = functionsOf(settings).find(({ name }) => name === settings.check);
  const functions = synced(settings);
  if (check) await client.call({ ...check, expects: 'anything' });
  else if (functions[0]) await pages({ client, warn() {} }, listingOf(functions[0])).next();

  // With nothing to ask for changes by, a scan costs no more, and it also finds deletions.
  const canReadChanges = functions.some(({ since }) => since !== undefined);
  return { id: storeIdOf(settings), ...(!canReadChanges && { scanCalls: functions.length }) };
}

/** Reads each function's list in turn. A checkpoint names the function that it belongs to. */
async function* read(
  context: ReadContext<Settings>,
  functions: readonly RestFunction[],
  since?: string,
): AsyncGenerator<Page> {
  const interrupted = functions.findIndex(
    ({ name }) => name === valueAt(context.checkpoint, 'function'),
  );
  for (const [index, fn] of functions.entries()) {
    if (index < interrupted) continue;
    const checkpoint = index === interrupted ? valueAt(context.checkpoint, 'at') : undefined;
    for await (const page of pages({ ...context, checkpoint }, listingOf(fn, since))) {
      yield {
        document: page.document,
        mapping: fn.name,
        checkpoint: { function: fn.name, at: page.checkpoint ?? null },
      };
    }
  }
}

function listingOf(fn: RestFunction, time?: string): Listing {
  const { records, id, paging, since } = fn;
  if (!since || time === undefined) return { function: fn, records, id, paging };

  const unixMs = Date.parse(time);
  const value = { iso: time, unix: Math.floor(unixMs / 1000), unixMs }[since.format ?? 'iso'];
  return { function: fn, records, id, paging, ...withParams(fn, {}, { [since.param]: value }) };
}
