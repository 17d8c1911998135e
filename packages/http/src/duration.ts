import { z } from 'zod';

const UNIT_MS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 } as const;
const DURATION = /^(\d+(?:\.\d+)?) ?(ms|s|m|h|d)$/;
const ADVICE = 'write a number and a unit, such as 500ms, 30s, 15m, 24h or 30d';

/** Milliseconds for text such as `500ms`, `30s`, `15m`, `24h` or `30d`. */
export function parseDuration(text: string): number {
  const [, amount, unit] = DURATION.exec(text.trim()) ?? [];
  if (amount === undefined) throw new RangeError(`"${text}" is not a duration: ${ADVICE}`);
  return Math.round(Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS]);
}

/** In the largest unit that fits, to one decimal. */
export function formatDuration(ms: number): string {
  const [unit, size] = Object.entries(UNIT_MS).find(([, size]) => ms >= size) ?? ['ms', 1];
  return `${Number((ms / size).toFixed(1))}${unit}`;
}

/** A duration in a config file, parsed to milliseconds. */
export const durationSchema = z
  .string({ error: `is not a duration: ${ADVICE}` })
  .trim()
  .regex(DURATION, { error: `is not a duration: ${ADVICE}` })
  .transform(parseDuration);
