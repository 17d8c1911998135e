import { type Decimal, decimals, type Json } from '@shelfsync/mapping';

export const ZERO: Decimal = { units: 0n, scale: 0 };

/** ISO 4217. `Intl` gives the places that are shown, which for several currencies are fewer. */
const CURRENCIES_BY_PLACES: readonly (readonly [places: number, codes: string])[] = [
  [0, 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF'],
  [3, 'BHD IQD JOD KWD LYD OMR TND'],
  [4, 'CLF UYW'],
];
const PLACES = new Map(
  CURRENCIES_BY_PLACES.flatMap(([places, codes]) => codes.split(' ').map((code) => [code, places])),
);

/** The decimal places of a currency's smallest unit. */
export function placesOf(currency: string): number {
  return PLACES.get(currency) ?? 2;
}

/** A mapped value as a decimal, or `undefined` if it has none. */
export function decimalOf(value: Json | undefined): Decimal | undefined {
  return typeof value === 'number' || typeof value === 'string'
    ? decimals.parseDecimal(value)
    : undefined;
}

export function sumOf(values: readonly (Json | undefined)[]): Decimal {
  return values.reduce((sum: Decimal, value) => decimals.add(sum, decimalOf(value) ?? ZERO), ZERO);
}
