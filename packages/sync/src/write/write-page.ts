import { isDatabaseError } from '@shelfsync/database';
import type { Json, Mapping, Unit } from '@shelfsync/mapping';
import { SyncError } from '../errors.ts';
import { contentOf, identify } from './identify.ts';
import { runMapping } from './lookups.ts';
import type { Target } from './row-store.ts';
import { passSealed } from './seals.ts';
import { Tally } from './tally.ts';
import { type Arrival, type Origin, writeBatch } from './write-batch.ts';
import { writeWithLookups } from './write-with-lookups.ts';

/** Maps a document, and stores or rejects each of its records, or just those with the given ids. */
export async function writePage(
  target: Target,
  mapping: Mapping,
  document: Json,
  origin: Origin,
  only?: ReadonlySet<string>,
): Promise<Tally> {
  if (!mapping.fits(document)) throw misfit(mapping);
  const options = { parameters: origin.parameters, firstIndex: origin.at?.position };
  const read = async (): Promise<Arrival[]> =>
    (await runMapping(target, mapping, document, options))
      .filter(({ records, problems }) => records.length + problems.length > 0)
      .map((unit) => arrivalOf(unit, origin))
      .filter(({ id }) => only?.has(id) ?? true);
  const write = async (arrivals: readonly Arrival[], tally = new Tally()): Promise<Tally> => {
    for (const wave of wavesOf(arrivals, tally)) {
      tally.add(await isolatingRefusals(target, mapping, origin, wave));
    }
    return tally;
  };
  if (mapping.hasLookups) return writeWithLookups(read, write);
  const isFromStore = !origin.saved && !origin.at;
  if (!mapping.outline || !isFromStore || only) return write(await read());

  const tally = new Tally();
  const outlines = mapping.outline(document, options);
  const unsealed = await passSealed(target, mapping, origin, outlines, tally);
  return write(
    unsealed.map(({ outline, source }) => arrivalOf(outline.complete(), origin, source)),
    tally,
  );
}

function arrivalOf(unit: Unit, origin: Origin, source: string | null = null): Arrival {
  const incoming = identify(unit, origin.mapping);
  const digest = incoming.external ? null : contentOf(unit);
  return { problems: unit.problems, digest, source, ...incoming };
}

/** Splits records so that each repeat of an id is written after the one before it. */
function wavesOf(arrivals: readonly Arrival[], tally: Tally): Arrival[][] {
  const waves: Arrival[][] = [];
  const times = new Map<string, number>();
  for (const arrival of arrivals) {
    const key = `${arrival.kind}\0${arrival.id}`;
    const at = times.get(key) ?? 0;
    times.set(key, at + 1);
    waves[at] ??= [];
    waves[at].push(arrival);
    if (at > 0) tally.warn('A record has the same key as one before it in the same response.');
  }
  return waves;
}

/** When the database refuses a batch, halves it until the records at fault stand alone. */
async function isolatingRefusals(
  target: Target,
  mapping: Mapping,
  origin: Origin,
  arrivals: readonly Arrival[],
): Promise<Tally> {
  try {
    return await target.rows.attempt(() => writeBatch(target, mapping, origin, arrivals));
  } catch (error) {
    const [first] = arrivals;
    if (!first || !isDatabaseError(error, 'DATABASE_CONSTRAINT')) throw error;
    if (arrivals.length === 1) {
      const reason = `the database refused it: ${error.message}.`;
      const refused = { ...first, problems: [{ path: first.unit.path, reason }] };
      return writeBatch(target, mapping, origin, [refused]);
    }
    const middle = Math.ceil(arrivals.length / 2);
    const tally = await isolatingRefusals(target, mapping, origin, arrivals.slice(0, middle));
    tally.add(await isolatingRefusals(target, mapping, origin, arrivals.slice(middle)));
    return tally;
  }
}

function misfit({ nodes }: Mapping): SyncError {
  const sources = new Set(nodes.filter(({ parent }) => !parent).map(({ source }) => source));
  return new SyncError(
    'MISFIT',
    `The response has nothing at ${[...sources].join(' or ')}, where the mapping looks for its records. ` +
      'Compare the two with "shelfsync mapping check".',
  );
}
