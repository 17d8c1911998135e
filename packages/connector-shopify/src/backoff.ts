const FIRST_DELAY_MS = 500;
const GROWTH = 1.5;
const MAX_DELAY_MS = 120_000;

/** The wait before a poll, counted from 0. Twenty polls cover a quarter of an hour. */
export function pollDelayMs(poll: number): number {
  return Math.round(Math.min(MAX_DELAY_MS, FIRST_DELAY_MS * GROWTH ** poll));
}
