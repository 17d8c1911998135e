import { ValueError } from './value-error.ts';

/** A date as it was written. Without an offset, a time of day is not yet an instant. */
export interface ParsedDate {
  /** The written date and time, read as if they were UTC. */
  readonly wallMs: number;
  readonly hasTime: boolean;
  readonly offsetMinutes: number | undefined;
}

export type DateParser = (text: string) => ParsedDate | undefined;
type Parts = Partial<Record<string, string>>;

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
const LAST_MS = Date.UTC(9999, 11, 31, 23, 59, 59, 999);
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const ZONE = String.raw`(?<zone>Z|UTC?|GMT|[+-]\d\d(?::?\d\d)?)`;
const TIME = String.raw`(?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?`;
const ISO_8601 = new RegExp(
  String.raw`^(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)(?:[T ]${TIME})? ?${ZONE}?$`,
  'i',
);
const RFC_2822 = new RegExp(
  String.raw`^(?:[a-z]{3}, )?(?<day>\d\d?) (?<month>[a-z]{3}) (?<year>\d{4})(?: ${TIME} ?${ZONE}?)?$`,
  'i',
);

/** Longer tokens come first, so that `MM` is not read as `M` twice. */
const TOKENS: Readonly<Record<string, string>> = {
  YYYY: String.raw`(?<year>\d{4})`,
  MMM: '(?<month>[a-z]{3})[a-z]*',
  MM: String.raw`(?<month>\d\d)`,
  M: String.raw`(?<month>\d\d?)`,
  DD: String.raw`(?<day>\d\d)`,
  D: String.raw`(?<day>\d\d?)`,
  HH: String.raw`(?<hour>\d\d)`,
  H: String.raw`(?<hour>\d\d?)`,
  hh: String.raw`(?<hour>\d\d)`,
  h: String.raw`(?<hour>\d\d?)`,
  mm: String.raw`(?<minute>\d\d)`,
  ss: String.raw`(?<second>\d\d)`,
  SSS: String.raw`(?<fraction>\d+)`,
  A: '(?<half>[ap])m',
  Z: ZONE,
};
const TOKEN = new RegExp(`${Object.keys(TOKENS).join('|')}|.`, 'gs');

function offsetOf(zone: string): number {
  const digits = zone.replace(/\D/g, '').padEnd(4, '0');
  const [hours, minutes] = [Number(digits.slice(0, 2)), Number(digits.slice(2))];
  if (hours > 23 || minutes > 59) return Number.NaN;
  return (zone.startsWith('-') ? -1 : 1) * (hours * 60 + minutes);
}

function hourOf({ hour = '0', half }: Parts): number {
  if (half === undefined) return Number(hour);
  if (Number(hour) < 1 || Number(hour) > 12) return Number.NaN;
  return (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
}

function toParsedDate(parts: Parts | undefined): ParsedDate | undefined {
  if (!parts) return undefined;
  const { month = '', minute = '0', second = '0', fraction = '', zone } = parts;
  const monthIndex = /\d/.test(month) ? Number(month) - 1 : MONTHS.indexOf(month.toLowerCase());
  const date = new Date(0);
  date.setUTCFullYear(Number(parts.year), monthIndex, Number(parts.day));
  const hour = hourOf(parts);
  const offsetMinutes = zone === undefined ? undefined : offsetOf(zone);

  const isRealDate = date.getUTCMonth() === monthIndex && Number(parts.year) > 0;
  const isRealTime = hour < 24 && Number(minute) < 60 && Number(second) < 60;
  if (!isRealDate || !isRealTime || Number.isNaN(offsetMinutes)) return undefined;
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, '0'));
  const wallMs = date.setUTCHours(hour, Number(minute), Number(second), milliseconds);
  return { wallMs, hasTime: parts.hour !== undefined, offsetMinutes };
}

/** Reads the two standards that leave no doubt: ISO 8601 and RFC 2822. */
export const parseDate: DateParser = (text) =>
  toParsedDate((ISO_8601.exec(text) ?? RFC_2822.exec(text))?.groups);

function epochParser(unitMs: number): DateParser {
  return (text) => {
    const wallMs = Math.round(Number(text) * unitMs);
    if (!/^-?\d+(\.\d+)?$/.test(text) || Math.abs(wallMs) > LAST_MS) return undefined;
    return { wallMs, hasTime: true, offsetMinutes: 0 };
  };
}

/** Gives `undefined` for a format that does not fix one date. */
export function compileDateFormat(format: string): DateParser | undefined {
  if (format === 'iso') return parseDate;
  if (format === 'unix') return epochParser(1000);
  if (format === 'unixMs') return epochParser(1);

  const pattern = format.replace(TOKEN, (token) => TOKENS[token] ?? token.replace(/\W/, '\\$&'));
  const groups: string[] = pattern.match(/(?<=\(\?<)\w+/g) ?? [];
  const hasDate = ['year', 'month', 'day'].every((group) => groups.includes(group));
  const lacksHalf = format.includes('h') && !groups.includes('half');
  if (!hasDate || lacksHalf || new Set(groups).size < groups.length) return undefined;
  const expression = new RegExp(`^${pattern}$`, 'i');
  return (text) => toParsedDate(expression.exec(text)?.groups);
}

/** Makes a function that gives a time of day the offset that a zone had then. */
export function compileTimezone(
  timeZone: string,
): (parsed: ParsedDate, text: string) => ParsedDate {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  const offsetAt = (instantMs: number): number =>
    offsetOf(/[+-]\d\d:\d\d/.exec(format.format(instantMs))?.[0] ?? 'Z');

  return (parsed, text) => {
    if (parsed.offsetMinutes !== undefined) return parsed;
    const { wallMs } = parsed;
    const nearby = new Set([offsetAt(wallMs - DAY_MS), offsetAt(wallMs + DAY_MS)]);
    const offsets = [...nearby].filter((each) => offsetAt(wallMs - each * MINUTE_MS) === each);
    if (offsets.length === 1) return { wallMs, hasTime: true, offsetMinutes: offsets[0] };
    const what = offsets.length === 0 ? 'never happened' : 'happened twice';
    throw new ValueError(text, `${what} in ${timeZone}, as the clocks changed. Give its offset.`);
  };
}

/** ISO 8601, with a time and an offset only if the date has them. */
export function formatParsedDate({ wallMs, hasTime, offsetMinutes }: ParsedDate): string {
  const wall = new Date(wallMs).toISOString().slice(0, -1);
  if (!hasTime) return wall.slice(0, 10);
  if (offsetMinutes === undefined) return wall;
  if (offsetMinutes === 0) return `${wall}Z`;
  const offset = new Date(Math.abs(offsetMinutes) * MINUTE_MS).toISOString().slice(11, 16);
  return `${wall}${offsetMinutes < 0 ? '-' : '+'}${offset}`;
}

export function instantMs({ wallMs, offsetMinutes = 0 }: ParsedDate): number {
  return wallMs - offsetMinutes * MINUTE_MS;
}
