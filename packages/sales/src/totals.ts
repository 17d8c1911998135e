// Makes an order add up: its total is the sum of its lines, plus tax unless they include it.
import {
  type Decimal,
  decimals,
  isObject,
  type MappedRecord,
  type Problem,
  type Row,
} from '@shelfsync/mapping';
import { decimalOf, placesOf, sumOf, ZERO } from './money.ts';
import type { Order } from './order.ts';

const { add, canonicalDecimal, compare, divide, multiply, round, subtract } = decimals;

const ONE: Decimal = { units: 1n, scale: 0 };
const LINE_NO_STEP = 10_000;
const UNIT_PRICE_PLACES = 8;
/** Goods come first, then shipping, and then all other lines. */
const RANKS: Readonly<Record<string, number>> = { item: 0, gift_card: 0, shipping: 1 };
const LAST_RANK = 2;

/** What the store's total holds beyond its lines and tax. */
export interface Remainder {
  readonly line: Row;
  /** It is no more than rounding each line can have lost. */
  readonly isRounding: boolean;
}

/** The values that an order cannot add up without. */
export function missingAmounts({ header, lines }: Order): Problem[] {
  const lacks = (row: MappedRecord, ...fields: string[]): Problem[] => {
    if (fields.some((field) => (row.values[field] ?? '') !== '')) return [];
    const { source, sequence, table } = row.node;
    const reason = `${table.name} has no ${fields.join(' or ')}, so the order cannot add up. Correct it in the store, or map it.`;
    return [{ path: row.path, source, sequence, reason }];
  };
  return [
    ...lacks(header, 'total'),
    ...lacks(header, 'currency'),
    ...lines.flatMap((line) => lacks(line, 'unit_price', 'amount')),
  ];
}

/** Fills in the values that the mapping left out. To do it twice changes nothing. */
export function completeAmounts(order: Order): Remainder | undefined {
  const header = order.header.values;
  const lines = order.lines.map(({ values }) => values);
  const refunds = order.refunds.map(({ values }) => values);
  const total = decimalOf(header.total) ?? ZERO;
  // A store can be set to charge in finer units than its currency has.
  const places = Math.max(placesOf(String(header.currency)), total.scale);

  for (const line of lines) completeLine(line, places);
  const refunded = refundedUnits(refunds);
  for (const line of lines) {
    const left = subtract(sumOf([line.quantity]), refunded.get(String(line.external_id)) ?? ZERO);
    const isOverdrawn = left.units < 0n && refunded.has(String(line.external_id));
    line.current_quantity ??= isOverdrawn ? 0 : canonicalDecimal(left);
  }
  const ranked = lines.toSorted((a, b) => rankOf(a) - rankOf(b));
  for (const [index, line] of ranked.entries()) line.line_no ??= (index + 1) * LINE_NO_STEP;

  const tax = round(decimalOf(header.tax) ?? sumOf(lines.map((line) => line.tax)), places);
  header.tax = canonicalDecimal(tax);
  header.refunded ??= canonicalDecimal(sumOf(refunds.map(({ amount }) => amount)));
  header.prices_include_tax ??= false;
  header.is_test ??= false;

  const net = header.prices_include_tax ? total : subtract(total, tax);
  const amount = subtract(net, sumOf(lines.map((line) => line.amount)));
  return amount.units === 0n ? undefined : remainderOf(amount, lines, places);
}

/** Any two of price, discount and amount give the third. If all are mapped, the discount gives way. */
function completeLine(line: Row, places: number): void {
  const quantity = decimalOf(line.quantity) ?? ONE;
  const discount = round(decimalOf(line.discount) ?? ZERO, places);
  const stated = decimalOf(line.amount);
  const price =
    decimalOf(line.unit_price) ?? priceOf(add(round(stated ?? ZERO, places), discount), quantity);
  const gross = round(multiply(quantity, price), places);
  const amount = stated ? round(stated, places) : subtract(gross, discount);

  line.type ??= 'item';
  line.quantity = canonicalDecimal(quantity);
  line.unit_price = canonicalDecimal(price);
  line.discount = canonicalDecimal(subtract(gross, amount));
  line.amount = canonicalDecimal(amount);
  line.tax = canonicalDecimal(round(decimalOf(line.tax) ?? ZERO, places));
}

function priceOf(gross: Decimal, quantity: Decimal): Decimal {
  return quantity.units === 0n ? ZERO : round(divide(gross, quantity), UNIT_PRICE_PLACES);
}

/** By the id of their line. */
function refundedUnits(refunds: readonly Row[]): Map<string, Decimal> {
  const units = new Map<string, Decimal>();
  for (const line of refunds.flatMap(({ lines }) => (Array.isArray(lines) ? lines : []))) {
    if (!isObject(line)) continue;
    const id = String(line.line_id);
    units.set(id, add(units.get(id) ?? ZERO, decimalOf(line.quantity) ?? ZERO));
  }
  return units;
}

function rankOf({ type }: Row): number {
  return RANKS[String(type)] ?? LAST_RANK;
}

function remainderOf(amount: Decimal, lines: readonly Row[], places: number): Remainder {
  const size = amount.units < 0n ? subtract(ZERO, amount) : amount;
  const isRounding = compare(size, { units: BigInt(lines.length), scale: places }) <= 0;
  const lastNo = lines.reduce((last, line) => Math.max(last, Number(line.line_no)), 0);
  const line: Row = {
    line_no: lastNo + LINE_NO_STEP,
    type: 'other',
    item_no: null,
    variant_code: null,
    variant_id: null,
    sku: null,
    description: isRounding ? 'Rounding' : 'Not itemised by the store',
    quantity: 1,
    current_quantity: 1,
    unit_price: canonicalDecimal(amount),
    discount: 0,
    tax: 0,
    amount: canonicalDecimal(amount),
  };
  return { line, isRounding };
}
