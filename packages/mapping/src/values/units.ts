import { type Decimal, parseDecimal } from './decimal.ts';

export interface MeasureUnit {
  readonly symbol: string;
  readonly quantity: string;
  /** In kilograms, metres or litres. Every one is exact by definition. */
  readonly size: Decimal;
}

const DEFINITIONS: Record<string, [size: string, symbol: string, ...names: string[]][]> = {
  mass: [
    ['0.000001', 'mg', 'milligram'],
    ['0.001', 'g', 'gram', 'gramme'],
    ['1', 'kg', 'kilogram', 'kilo', 'kg'],
    ['1000', 't', 'tonne'],
    ['0.028349523125', 'oz', 'ounce'],
    ['0.45359237', 'lb', 'pound', 'lb'],
  ],
  length: [
    ['0.001', 'mm', 'millimeter', 'millimetre'],
    ['0.01', 'cm', 'centimeter', 'centimetre'],
    ['1', 'm', 'meter', 'metre'],
    ['0.0254', 'in', 'inch'],
    ['0.3048', 'ft', 'foot', 'feet'],
    ['0.9144', 'yd', 'yard'],
  ],
  volume: [
    ['0.001', 'ml', 'milliliter', 'millilitre'],
    ['0.01', 'cl', 'centiliter', 'centilitre'],
    ['1', 'l', 'liter', 'litre'],
    ['1000', 'm3'],
  ],
};

const UNITS = new Map(
  Object.entries(DEFINITIONS).flatMap(([quantity, units]) =>
    units.flatMap(([size, symbol, ...names]) => {
      const unit: MeasureUnit = { symbol, quantity, size: parseDecimal(size) as Decimal };
      const plurals = names.map((name) => (name.endsWith('ch') ? `${name}es` : `${name}s`));
      return [symbol, ...names, ...plurals].map((name) => [name, unit] as const);
    }),
  ),
);

/** By symbol or name, singular or plural, in any letter case. */
export function findUnit(name: string): MeasureUnit | undefined {
  return UNITS.get(name.trim().toLowerCase());
}

export function unitSymbols(quantity?: string): string {
  const units = quantity ? (DEFINITIONS[quantity] ?? []) : Object.values(DEFINITIONS).flat();
  return units.map(([, symbol]) => symbol).join(', ');
}
