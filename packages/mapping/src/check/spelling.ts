import { distance as editDistance } from 'fastest-levenshtein';

function fold(word: string): string {
  return word.toLowerCase().replace(/[\s_-]/g, '');
}

/** The choice that a word is most likely a typo of, if any is near enough. */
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
export function suggestChoice(word: string, choices: readonly string[], listed = choices): string {
  return didYouMean(word, choices) ?? `Use one of: ${listed.join(', ')}.`;
}
