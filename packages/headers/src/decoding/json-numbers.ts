/** A double keeps any 15 significant digits, so only a longer run can lose one. */
const RISKY_RUN = 16;
const NUMBER_PARTS = /^-?(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/i;
const HUGE_EXPONENT = /\d[eE][+-]?\d{3,}(?![^\s,\]}])/;

/**
 * Whether a JSON number is the same number after a trip through a double. Integers past 2^53 never
 * count, even those that happen to fit, so that ids of one size all have one type.
 */
export function fitsDouble(literal: string): boolean {
  const value = Number(literal);
  if (!/[.e]/i.test(literal)) return Number.isSafeInteger(value);
  return Number.isFinite(value) && normalise(literal) === normalise(String(value));
}

/** Significant digits and exponent, so that `1.50e2` and `150` compare equal. */
function normalise(literal: string): string {
  const [, whole = '', fraction = '', exponent = '0'] = NUMBER_PARTS.exec(literal) ?? [];
  const digits = whole + fraction;
  const first = digits.search(/[1-9]/);
  if (first < 0) return '0';
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return `${digits.slice(first, end)}e${Number(exponent) + whole.length - first}`;
}

/**
 * False only if every number in the text fits a double. It looks at one character in sixteen, which
 * no risky run can slip between. Text inside a string can raise a false alarm, which costs only time.
 */
export function mayLoseDigits(text: string): boolean {
  for (let at = RISKY_RUN - 1; at < text.length; at += RISKY_RUN) {
    if (!isDigitOrPoint(text, at)) continue;
    let start = at;
    while (start > 0 && isDigitOrPoint(text, start - 1)) start--;
    while (at < text.length && isDigitOrPoint(text, at)) at++;
    if (at - start >= RISKY_RUN && isRiskyNumber(text, start, at)) return true;
  }
  return HUGE_EXPONENT.test(text);
}

function isRiskyNumber(text: string, start: number, end: number): boolean {
  if (start > 0 && !/[\s:,[-]/.test(text.charAt(start - 1))) return false;
  return /e/i.test(text.charAt(end)) || !fitsDouble(text.slice(start, end));
}

function isDigitOrPoint(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return (code >= 0x30 && code <= 0x39) || code === 0x2e;
}
