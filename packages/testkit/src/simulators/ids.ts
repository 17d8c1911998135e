/** Orders ids by their number, without losing the digits past 2^53. */
export function compareIds(a: string, b: string): number {
  return a.length - b.length || Number(a > b) - Number(a < b);
}

/** In a list in order of id, the index of the first entry whose id is greater than this one. */
export function indexAfter(list: readonly { readonly id: string }[], id: string): number {
  let low = 0;
  let high = list.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compareIds(list[middle]?.id ?? '', id) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Hands out rising ids. A requested id is used as it is, and later ones come after it. */
export function idSequence(first: number): (wanted?: string) => string {
  let next = BigInt(first);
  return (wanted = String(next)) => {
    const isOpaque = /^\d+[a-z][a-z\d]*$/.test(wanted);
    if (isOpaque) return wanted;
    if (!/^[1-9]\d*$/.test(wanted)) {
      throw new TypeError(
        `A simulated store's ids are positive whole numbers or like 01jab7, not "${wanted}".`,
      );
    }
    if (BigInt(wanted) >= next) next = BigInt(wanted) + 1n;
    return wanted;
  };
}
