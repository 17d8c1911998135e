// Searching text without regard to case, in a way that gives both databases the same answer.
import { type SQL, sql } from 'drizzle-orm/sql';

/** These keep a statement within the nesting that SQLite's parser allows. */
const MOST_WORDS = 12;
const MOST_LETTERS_FOLDED = 16;

export function wordsOf(search: string): string[] {
  const words = search.split(/[\s\0]+/).filter(Boolean);
  return words.slice(0, MOST_WORDS);
}

/** Holds when a column contains every word. `%` and `_` in a word are only text. */
export function hasWords(column: SQL, words: readonly string[]): SQL {
  const tests = words.map((word) => {
    const pattern = `%${word.toLowerCase().replace(/[!%_]/g, '!$&')}%`;
    return sql`${lowerCased(column, word)} like ${pattern} escape '!'`;
  });
  return sql`(${sql.join(tests, sql` and `)})`;
}

/** `lower` knows only ASCII in SQLite and in PostgreSQL's C locale, so other letters are named. */
function lowerCased(column: SQL, word: string): SQL {
  const letters = [...new Set(word.toLowerCase().match(/(?![a-z])\p{Lowercase_Letter}/gu))];
  let text = sql`cast(${column} as text)`;
  for (const letter of letters.slice(0, MOST_LETTERS_FOLDED)) {
    const capital = letter.toUpperCase();
    // The capital of ß is SS, which must not stop a search for ss from matching.
    if (capital.toLowerCase() === letter) text = sql`replace(${text}, ${capital}, ${letter})`;
  }
  return sql`lower(${text})`;
}
