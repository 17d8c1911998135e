function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const substitution = (previous[column - 1] ?? 0) + Number(a[row - 1] !== b[column - 1]);
      const gap = Math.min(previous[column] ?? 0, current[column - 1] ?? 0) + 1;
      current.push(Math.min(substitution, gap));
    }
    previous = current;
  }
  return previous[b.length] ?? 0;
}

function fold(word: string): string {
  return word.toLowerCase().replace(/[\s_-]/g, '');
}

/** The choice that a word is most likely a slip for, if any is near enough. */
export function closest(word: string, choices: Iterable<string>): string | undefined {
  const folded = fold(word);
  let best: string | undefined;
  let limit = Math.min(3, Math.ceil(folded.length / 3)) + 1;
  for (const choice of choices) {
    if (Math.abs(fold(choice).length - folded.length) >= limit) continue;
    const distance = editDistance(folded, fold(choice));
    if (distance < limit) [best, limit] = [choice, distance];
  }
  return best;
}

/** A question that offers the nearest choice, if any is near enough. */
export function didYouMean(word: string, choices: Iterable<string>): string | undefined {
  const nearest = closest(word, choices);
  return nearest ? `Did you mean ${nearest}?` : undefined;
}

/** A sentence that offers the nearest choice, or else all of them. */
export function offer(word: string, choices: readonly string[], listed = choices): string {
  return didYouMean(word, choices) ?? `Use one of: ${listed.join(', ')}.`;
}
