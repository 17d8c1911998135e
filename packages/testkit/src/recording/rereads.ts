import type { Exchange, Recording } from './recording.ts';

/**
 * When a record seemed deleted, release 0.1.0 read every paged list of a `rest` connection again.
 * Now only that record's list is, so these calls of the others may go unused.
 */
export function outdatedRereads(
  { connector, revision, exchanges }: Recording,
  unused: readonly Exchange[],
): Exchange[] {
  if (connector !== 'rest' || revision !== 1) return [];
  return [...new Set(unused.map((exchange) => exchange.function))].flatMap((name) => {
    const calls = exchanges.filter((exchange) => exchange.function === name);
    const left = unused.filter((exchange) => exchange.function === name);
    const start = calls.length - left.length;
    const startsOver = JSON.stringify(left[0]?.request) === JSON.stringify(calls[0]?.request);
    return start > 0 && calls[start] === left[0] && startsOver ? left : [];
  });
}
