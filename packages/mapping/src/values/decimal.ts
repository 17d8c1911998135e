/** `units × 10^-scale`, exactly. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,3}))?$/;
const MAX_TEXT_LENGTH = 400;
/** Every decimal of so many significant digits survives a trip through a double. */
const DOUBLE_DIGITS = 15;
const DOUBLE_LIMIT = 10n ** BigInt(DOUBLE_DIGITS);
const QUOTIENT_SCALE = 30;
const POWERS = Array.from({ length: 64 }, (_, exponent) => 10n ** BigInt(exponent));
const FACTORS = POWERS.map(Number);

function power(exponent: number): bigint {
  return POWERS[exponent] ?? 10n ** BigInt(exponent);
}

function magnitude(units: bigint): bigint {
  return units < 0n ? -units : units;
}

/** A double that comes back from a short run of digits stands for just those digits. */
function fromShortNumber(value: number): Decimal | undefined {
  for (let scale = 0, factor = 1; scale <= DOUBLE_DIGITS; scale++, factor *= 10) {
    const units = Math.round(value * factor);
    if (!(Math.abs(units) < 1e15)) return undefined;
    if (units / factor === value) return { units: BigInt(units), scale };
  }
  return undefined;
}

export function parseDecimal(value: number | string): Decimal | undefined {
  return (typeof value === 'number' ? fromShortNumber(value) : undefined) ?? fromText(value);
}

function fromText(value: number | string): Decimal | undefined {
  const text = typeof value === 'number' ? String(value) : value.trim();
  const match = text.length <= MAX_TEXT_LENGTH ? DECIMAL.exec(text) : null;
  if (!match) return undefined;
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = match;
  const units = BigInt(sign + whole + fraction);
  const scale = fraction.length - Number(exponent);
  return scale < 0 ? { units: units * power(-scale), scale: 0 } : { units, scale };
}

/** Halves go away from zero, as in PostgreSQL and on invoices. */
export function round(decimal: Decimal, scale: number): Decimal {
  if (decimal.scale <= scale) return decimal;
  const divisor = power(decimal.scale - scale);
  const half = decimal.units < 0n ? -divisor / 2n : divisor / 2n;
  return { units: (decimal.units + half) / divisor, scale };
}

function unitsAt(decimal: Decimal, scale: number): bigint {
  return decimal.units * power(scale - decimal.scale);
}

export function add(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: unitsAt(a, scale) + unitsAt(b, scale), scale };
}

export function subtract(a: Decimal, b: Decimal): Decimal {
  return add(a, { units: -b.units, scale: b.scale });
}

export function multiply(a: Decimal, b: Decimal): Decimal {
  return { units: a.units * b.units, scale: a.scale + b.scale };
}

/** Cut off well past any field's scale, so that rounding the result is rounding the true one. */
export function divide(a: Decimal, b: Decimal): Decimal {
  if (b.units === 1n && b.scale === 0) return a;
  return {
    units: (a.units * power(b.scale + QUOTIENT_SCALE)) / b.units,
    scale: a.scale + QUOTIENT_SCALE,
  };
}

export function compare(a: Decimal, b: Decimal): number {
  const scale = Math.max(a.scale, b.scale);
  return Math.sign(Number(unitsAt(a, scale) - unitsAt(b, scale)));
}

/** Whether at most so many digits stand before the point. */
export function fitsDigits({ units, scale }: Decimal, digits: number): boolean {
  return magnitude(units) < power(digits + scale);
}

/** Plain digits, with no exponent and no trailing zeros. */
export function formatDecimal({ units, scale }: Decimal): string {
  const digits = String(magnitude(units)).padStart(scale + 1, '0');
  const point = digits.length - scale;
  const fraction = digits.slice(point).replace(/0+$/, '');
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
}

/** The canonical form of a decimal: a number where that is exact, and otherwise its digits. */
export function canonicalDecimal(decimal: Decimal): number | string {
  if (decimal.scale <= DOUBLE_DIGITS && magnitude(decimal.units) < DOUBLE_LIMIT) {
    return Number(decimal.units) / (FACTORS[decimal.scale] as number);
  }
  const text = formatDecimal(decimal);
  const significant = text.replace(/^[-0.]+|\./g, '');
  return significant.length <= DOUBLE_DIGITS ? Number(text) : text;
}

/**
 * Rounds half away from zero, in decimal arithmetic. Gives a number, or a string when past 15
 * significant digits, or `undefined` for what is not a decimal.
 */
export function roundDecimal(value: number | string, scale: number): number | string | undefined {
  const decimal = parseDecimal(value);
  return decimal && canonicalDecimal(round(decimal, scale));
}
