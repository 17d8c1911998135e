import {
  type ApiFunction,
  byIds,
  type Context,
  defineConnector,
  firstPosition,
  type Listing,
  type MappingDefinition,
  type Page,
  pages,
  pagingParams,
  paramsOf,
  type ReadContext,
  type Store,
  type Stream,
  valueAt,
  withParams,
} from '@shelfsync/connector-kit';
import { apiOf } from './api.ts';
import type { FunctionSettings } from './function-schema.ts';
import { type Settings, settingsSchema } from './settings.ts';
import { identifyStore } from './store-id.ts';
import { webhooks } from './webhooks.ts';

type RestFunction = FunctionSettings & ApiFunction;

export const rest = defineConnector<Settings>({
  name: 'rest',
  settings: settingsSchema,
  api: apiOf,
  functions: (settings) => functionsOf(settings).map(withListParams),
  describe,
  webhooks,
  streams: (settings) =>
    Object.fromEntries(synced(settings).map((fn, at) => [fn.name, streamOf(fn, at === 0)])),
});

function functionsOf({ functions }: Settings): RestFunction[] {
  return Object.entries(functions).map(([name, fn]) => ({ ...fn, name }));
}

/** Lets `call` send what a sync would for the first page, and give other values by hand. */
function withListParams(fn: RestFunction): ApiFunction {
  const { paging, since, byIds } = fn;
  const { size, position } = paging ? pagingParams(paging) : {};
  const read = paramsOf(fn);
  const added = [size, position, since?.param, byIds?.param].flatMap((name) =>
    name === undefined || read.has(name) || fn.graphql
      ? []
      : { scope: 'query' as const, name, param: name },
  );
  const first = [
    [size, paging?.size],
    [position, paging && firstPosition(paging)],
  ];
  const isNumbered = paging?.type === 'page' || paging?.type === 'offset';
  const numeric = [size, isNumbered && position, since?.format?.startsWith('unix') && since.param];
  // A sync gives these as numbers, and the command line as text.
  const typed = fn.variables.map((variable) =>
    variable.param && numeric.includes(variable.param) && !variable.template && !variable.processor
      ? { type: 'integer' as const, ...variable }
      : variable,
  );
  return {
    ...fn,
    variables: [...typed, ...added],
    params: Object.fromEntries(first.filter(([, value]) => value !== undefined)),
  };
}

function synced(settings: Settings): RestFunction[] {
  return functionsOf(settings).filter(({ mapping }) => mapping !== undefined);
}

async function describe({ settings, client }: Context<Settings>): Promise<Store> {
  const check = functionsOf(settings).find(({ name }) => name === settings.check);
  if (check) await client.call({ ...check, expects: 'anything' });
  return identifyStore(settings);
}

function streamOf(fn: RestFunction, isFirst: boolean): Stream<Settings> {
  return {
    mapping: fn.mapping as MappingDefinition | string,
    // When a record is deleted during a scan, the rest move up and one slips between two numbered
    // pages. A link or cursor may hide such a number.
    isScanExact: !fn.paging || fn.paging.type === 'lastId',
    scanCallsIn: (bookmark) => Number(valueAt(bookmark, 'scanCalls')) || undefined,
    async describe({ client, settings }) {
      // Without a `check` function, this call tries the credentials.
      if (isFirst && !settings.check) await pages({ client, warn() {} }, listingOf(fn)).next();
      // With nothing to ask for changes by, a scan costs no more, and it also finds deletions.
      return fn.since ? {} : { scanCalls: 1 };
    },
    scan: (context) => read(context, fn),
    changes: (context, since) => read(context, fn, since),
    readByIds: (context, ids) => readByIds(context, fn, ids),
  };
}

/** A checkpoint names its function, since format 1 kept one for all of them. */
async function* read(
  context: ReadContext<Settings>,
  fn: RestFunction,
  since?: string,
): AsyncGenerator<Page> {
  const isOwn = valueAt(context.checkpoint, 'function') === fn.name;
  const from = isOwn ? valueAt(context.checkpoint, 'at') : undefined;
  let calls = (isOwn && Number(valueAt(context.checkpoint, 'calls'))) || 0;
  // An edit adds a record to the middle of a list of changes. If the pages then came out of order,
  // another record could slip between two of them, and nothing would ask for it again.
  const parallelCalls = since === undefined ? context.parallelCalls : 1;
  const reader = { ...context, checkpoint: from, parallelCalls };
  for await (const page of pages(reader, listingOf(fn, since))) {
    calls++;
    yield {
      ...page,
      mapping: fn.name,
      checkpoint: { function: fn.name, at: page.checkpoint ?? null, calls },
      ...(since === undefined && { bookmark: { scanCalls: calls } }),
    };
  }
}

/** Without a parameter for ids, this reads the whole list. */
async function* readByIds(
  context: ReadContext<Settings>,
  fn: RestFunction,
  ids: readonly string[],
): AsyncGenerator<Page> {
  if (!fn.byIds) return yield* read(context, fn);
  const { param, size = 1 } = fn.byIds;
  // A list is joined with commas, so an id that holds one would be taken for two.
  const perCall = ids.some((id) => id.includes(',')) ? 1 : size;
  async function* readBatch(batch: readonly string[], own: ReadContext<Settings>) {
    const filter = withParams(fn, {}, { [param]: size === 1 ? batch[0] : [...batch] });
    for await (const { document } of pages(own, { ...listingOf(fn), ...filter })) {
      yield { document, mapping: fn.name };
    }
  }
  yield* byIds(ids, perCall, readBatch, context);
}

function listingOf(fn: RestFunction, time?: string): Listing {
  const { records, id, paging, since } = fn;
  if (!since || time === undefined) return { function: fn, records, id, paging };

  const unixMs = Date.parse(time);
  const value = { iso: time, unix: Math.floor(unixMs / 1000), unixMs }[since.format ?? 'iso'];
  return { function: fn, records, id, paging, ...withParams(fn, {}, { [since.param]: value }) };
}
