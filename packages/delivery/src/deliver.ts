import {
  connectionTable,
  type Database,
  deliveryTable,
  keyOf,
  readTables,
} from '@shelfsync/database';
import { createContext, type RunResult } from '@shelfsync/sync';
import { ActiveRun } from '@shelfsync/sync/active-run';
import { checkIdentity, settingProblems, throwProblems } from './check.ts';
import { Concealer } from './concealer.ts';
import { type DeliverOptions, DeliveryRun } from './delivery-run.ts';
import { asConnection, type Destination, STREAM } from './destination.ts';
import { deliverEntities } from './entities/deliver-entities.ts';
import { deliverOrders } from './orders/deliver-orders.ts';
import { rowKeyOf } from './rows.ts';

export interface DeliveryResult extends RunResult {
  readonly destination: string;
}

/** Sends a destination what it is owed. A failure is told in the result, not thrown. */
export async function deliverTo(
  database: Database,
  destination: Destination,
  options: DeliverOptions = {},
): Promise<DeliveryResult> {
  const { type, settings } = destination;
  const mode = options.full ? 'full' : 'incremental';
  const connection = asConnection(destination);
  // Nothing that a replay sends arrives, so it must not be remembered as sent.
  const dryRun = options.dryRun || options.transport?.replayedRevision !== undefined;
  const result = await ActiveRun.withRun(
    database,
    connection,
    STREAM,
    mode,
    { ...options, dryRun },
    async (active) => {
      const run = await start(active, database, destination, options);
      const sets = type.entitySets(settings);
      for (const set of sets) {
        const table = run.tables.get(set.table);
        if (table) await deliverEntities(run, set, table);
      }
      const policy = type.orders?.(settings);
      if (policy) await deliverOrders(run, policy);
      await run.commit();
      await clearOutdatedRejects(
        run,
        [...sets, policy].map((it) => it?.name),
      );
    },
  );
  const { name: _, ...run } = result;
  return { ...run, destination: destination.name, streams: [result] };
}

/** Signs in, and makes sure that this is the destination that the memory is of. */
async function start(
  active: ActiveRun,
  database: Database,
  destination: Destination,
  options: DeliverOptions,
): Promise<DeliveryRun> {
  const { clock, signal, secrets } = active;
  const concealer = new Concealer(secrets);
  const context = createContext(active.connection, {
    clock,
    signal,
    secrets,
    account: options.account,
    transport: options.transport,
    warn: (text) => active.warn(text),
    onMessage: (message) => active.note(concealer.maskMessage(message)),
    onWait: (wait) => options.onEvent?.({ type: 'wait', wait }),
  });
  const tables = await readTables(database);
  throwProblems(settingProblems(destination, tables, context.warn));

  const session = await destination.type.open({
    ...context,
    conceal: (values) => concealer.conceal(values),
  });
  await checkIdentity(database, destination, session);
  await active.commit(async ({ rows }, state) => {
    const identity = { storeId: session.id, storeTraits: session.name };
    await rows.update(connectionTable, [{ connection: destination.name, ...identity }]);
    // A destination's watermark is when it was first told to take orders.
    if (destination.type.orders?.(destination.settings)) state.watermark ??= active.now();
    return undefined;
  });
  const ordersEnabledAt = active.state.watermark ?? active.now();
  const parts = { active, database, destination, session, tables, concealer, options };
  return new DeliveryRun({ ...parts, ordersEnabledAt });
}

/** A reject ends with its row, or when its table is no longer delivered. */
async function clearOutdatedRejects(
  run: DeliveryRun,
  entitySets: readonly (string | undefined)[],
): Promise<void> {
  const where = { problem: 'rejected', destination: run.destination.name } as const;
  for (let offset = 0; !run.isReadOnly; ) {
    const rejects = await run.database.find(deliveryTable, { where, offset, limit: 1000 });
    if (rejects.length === 0) return;
    for (const name of new Set(rejects.map(({ entitySet }) => entitySet))) {
      const states = rejects.filter(({ entitySet }) => entitySet === name);
      const table = entitySets.includes(name) && run.tables.get(states[0]?.tableName ?? '');
      const rows = table ? await run.database.select(table, table.key, states.map(rowKeyOf)) : [];
      const key = table ? table.key : [];
      const present = new Set(rows.map((row) => keyOf(key, row)));
      for (const state of states) {
        if (!present.has(keyOf(key, rowKeyOf(state)))) run.clearReject(state);
      }
    }
    await run.commit();
    offset += rejects.filter(({ problem }) => problem !== null).length;
  }
}
