import { keyOf, ledgerTable, RECORD_ID } from '@shelfsync/database';
import { groupingsOf } from '../map/checksums.ts';
import type { MappedPage, SourcePage } from '../map/map-page.ts';
import type { WriteContext } from '../rules.ts';
import { isolateRefusals } from './isolate-refusals.ts';
import { wasCounted } from './last-seen.ts';
import { deferPage } from './takeovers.ts';
import { Tally } from './tally.ts';
import { type Write, writeBatch } from './write-batch.ts';

/** Has `write` store a page's records, and keeps as rejects those that it cannot store. */
export async function writeInBatches(
  context: WriteContext,
  page: SourcePage,
  mapped: MappedPage,
  write: Write,
): Promise<Tally> {
  const tally = await markUnchanged(context, page, mapped);

  const ids = new Set(mapped.records.map((record) => keyOf(RECORD_ID, record)));
  if (ids.size < mapped.records.length) {
    tally.warn(
      'A record has the same key as one before it in the same response.',
      [],
      mapped.records.length - ids.size,
    );
  }

  for (let records = mapped.records; records.length > 0; ) {
    const written = await isolateRefusals(
      context.rows,
      records,
      (part) => writeBatch(context, page, part, write),
      (record, { message }) => {
        const problems = [
          { path: record.unit.path, reason: `the database refused it: ${message}.` },
        ];
        return writeBatch(context, page, [{ ...record, problems }], write);
      },
    );
    tally.add(written);
    records = records.filter(({ unit }) => written.postponed.has(unit));
  }
  await deferPage(context, page, tally);
  return mapped.isRewrite ? tally.withoutCounts() : tally;
}

async function markUnchanged(
  context: WriteContext,
  { mapping, origin }: SourcePage,
  { unchanged }: MappedPage,
): Promise<Tally> {
  const { connection, rows } = context;
  const { page, readAt } = origin;
  await rows.update(
    ledgerTable,
    unchanged.map(({ entry: { id, kind }, path }) => ({
      connection,
      id,
      kind,
      mapping: origin.mapping,
      page,
      path,
      readAt,
    })),
  );
  const tally = new Tally();
  const groupings = groupingsOf(context, mapping);
  for (const { entry } of unchanged) {
    tally.sawVersion(entry.version, readAt);
    if (!wasCounted(entry, origin)) tally.count('unchanged');
    for (const [at, { table }] of groupings.entries()) {
      const count = entry.checksum?.[2][at];
      if (count) tally.table(table.name).unchanged += count;
    }
  }
  return tally;
}
