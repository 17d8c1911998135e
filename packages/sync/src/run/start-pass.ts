import { ledgerTable, type Pass, type StreamState, streamTable } from '@shelfsync/database';
import { kindsOf } from '../map/identify.ts';
import type { ReadingContext, WriteContext } from '../rules.ts';
import type { ActiveRun } from './active-run.ts';
import { choosePass } from './choose-pass.ts';
import { forgetRefreshed } from './refreshed.ts';
import type { Reading } from './start-reading.ts';

/** Resumes the interrupted pass, or starts the one that is due. */
export async function resumeOrStartPass(
  reading: Reading,
  context: WriteContext,
  state: StreamState,
): Promise<void> {
  const { run, info } = reading;
  const options = { ...reading.options, ...reading.options.perStream?.[run.stream.name] };
  if (options.restart) delete state.pass?.checkpoint;
  if (options.since) Object.assign(state, { watermark: options.since, pass: null });
  const asked = options.since ? 'incremental' : options.mode;
  const { mode, reason, resumes } = choosePass({
    stream: run.stream,
    state,
    info,
    asked,
    now: run.clock.now(),
  });
  Object.assign(run.run, { mode, reason, total: mode === 'full' ? (info.count ?? null) : null });

  if (resumes) {
    resumes.stalls++;
    await adoptOrphans(run, context);
    resumes.known = await countKnown(run, context, resumes.known);
  }
  state.pass = resumes ?? (await newPass(reading, context, state, mode));
  if (asked === 'full') state.pass.asked = true;
  reading.countedFrom = state.pass.firstPage;
}

export async function newPass(
  { run, context: { client, store } }: Reading,
  context: WriteContext,
  state: StreamState,
  mode: Pass['mode'],
): Promise<Pass> {
  await adoptOrphans(run, context);
  await forgetRefreshed(context, state);
  const pass: Pass = {
    mode,
    startedAt: run.clock.now(),
    storeTime: client.serverTime ?? store.time,
    firstPage: run.nextPage,
    // A pass that was refused for deleting too much must not be outweighed by what it added.
    known: await countKnown(run, context, state.pass?.known ?? {}),
    deleted: [],
    stalls: 0,
  };
  if (mode !== 'incremental') return pass;
  const from = Math.min(
    Date.parse(state.watermark ?? ''),
    pass.storeTime ?? Number.POSITIVE_INFINITY,
  );
  return {
    ...pass,
    since: new Date(from - run.stream.overlapMs).toISOString().replace(/\.\d+/, ''),
  };
}

export async function countKnown(
  run: ActiveRun,
  { connection, rows }: ReadingContext,
  earlier: Pass['known'],
): Promise<Pass['known']> {
  const known: Pass['known'] = {};
  for (const mapping of run.stream.mappings.keys()) {
    known[mapping] =
      earlier[mapping] ||
      (await rows.count(ledgerTable, { where: { connection, mapping, deleted: false } }));
  }
  return known;
}

/**
 * Records from format 1 have no mapping, and that of others may have been renamed. A mapping takes
 * those of its kinds, unless another stream gives that kind too and has yet to scan for them.
 */
async function adoptOrphans(
  { connection, stream }: ActiveRun,
  { rows }: WriteContext,
): Promise<void> {
  const where = { connection: connection.name };
  const except = { mapping: connection.declaredMappings };
  if ((await rows.count(ledgerTable, { where, except })) === 0) return;
  const required = connection.streams.filter(({ optional }) => !optional);
  const isAlone = required.length === 1 && stream.mappings.size === 1 && !stream.optional;
  const states = await rows.find(streamTable, { where });

  for (const [name, mapping] of stream.mappings) {
    if (isAlone)
      await rows.updateWhere(
        ledgerTable,
        { where: { ...where, mapping: null } },
        { mapping: name },
      );
    for (const kind of kindsOf(mapping, name)) {
      const scans = connection.streams
        .filter(
          (other) =>
            other.name !== stream.name &&
            [...other.mappings].some(([key, it]) => kindsOf(it, key).includes(kind)),
        )
        .map((other) => states.find((state) => state.stream === other.name)?.scannedFrom ?? 0);
      const below = scans.length > 0 ? { page: Math.min(...scans) } : {};
      await rows.updateWhere(
        ledgerTable,
        { where: { ...where, kind }, except, below },
        { mapping: name },
      );
    }
  }
}
