import { withCommas } from './printer.ts';

const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['m', 60_000],
  ['s', 1000],
] as const;

/** `1 call`, `1,200 calls`. */
export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** `5m ago` or `in 2h`. */
export function relativeTime(iso: string, nowMs: number): string {
  const aheadMs = Date.parse(iso) - nowMs;
  const [unit, sizeMs] = UNITS.find(([, ms]) => Math.abs(aheadMs) >= ms) ?? ['s', 1000];
  const amount = `${Math.floor(Math.abs(aheadMs) / sizeMs)}${unit}`;
  return aheadMs > 0 ? `in ${amount}` : `${amount} ago`;
}

/** `2026-01-31 14:05:00Z` */
export function clockTime(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 19)}Z`;
}

export function shortened(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length)}…`;
}
