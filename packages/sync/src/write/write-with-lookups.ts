import { contentOf } from './identify.ts';
import { Tally } from './tally.ts';
import type { Arrival } from './write-batch.ts';

/**
 * Writes a page whose records may look up rows that the page itself brings. `read` maps the page
 * against what is stored at that moment.
 */
export async function writeWithLookups(
  read: () => Promise<Arrival[]>,
  write: (arrivals: readonly Arrival[]) => Promise<Tally>,
): Promise<Tally> {
  const tally = new Tally();
  const contentByPath = new Map<string, string>();
  const pathById = new Map<string, string>();

  let arrivals = await read();
  let open = arrivals;
  while (open.length > 0) {
    // A lookup that failed may succeed once the rest of the page is stored.
    const now = open.some(isSound) ? open.filter(isSound) : open;
    for (const arrival of now) {
      contentByPath.set(arrival.unit.path, contentOf(arrival.unit));
      pathById.set(idOf(arrival), arrival.unit.path);
    }
    tally.add(await write(now));
    arrivals = await read();
    open = arrivals.filter(({ unit }) => !contentByPath.has(unit.path));
  }

  // One that made do with its `otherwise` may have an answer by now.
  const stored = new Set(tally.units.map(({ path }) => path));
  const outdated = arrivals.filter((arrival) => {
    const { path } = arrival.unit;
    const isStored = stored.has(path) && pathById.get(idOf(arrival)) === path;
    return isStored && isSound(arrival) && contentOf(arrival.unit) !== contentByPath.get(path);
  });
  tally.amend(await write(outdated));
  return tally;
}

function isSound({ problems }: Arrival): boolean {
  return problems.length === 0;
}

function idOf({ kind, id }: Arrival): string {
  return `${kind}\0${id}`;
}
