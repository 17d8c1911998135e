/** Runs two things back to back, several times. They take turns to go first. */
export async function inPairs<T>(
  rounds: number,
  one: () => Promise<T>,
  other: () => Promise<T>,
): Promise<[T, T][]> {
  const pairs: [T, T][] = [];
  for (let round = 0; round < rounds; round++) {
    const early = round % 2 === 1 ? await other() : undefined;
    pairs.push([await one(), early ?? (await other())]);
  }
  return pairs;
}

export interface Comparison {
  readonly one: number;
  readonly other: number;
  /** The median of each pair's `other / one`, which a drift in the machine's speed leaves alone. */
  readonly ratio: number;
}

export function compare<T>(pairs: readonly [T, T][], figure: (result: T) => number): Comparison {
  return {
    one: median(pairs.map(([one]) => figure(one))),
    other: median(pairs.map(([, other]) => figure(other))),
    ratio: median(pairs.map(([one, other]) => figure(other) / figure(one))),
  };
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (Number(sorted[Math.floor(middle)]) + Number(sorted[Math.ceil(middle)])) / 2;
}
