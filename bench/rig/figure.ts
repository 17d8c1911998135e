export interface Size {
  /** Multiplies the number of products in every store. */
  readonly scale: number;
  readonly rounds: number;
}

/** One row of the table. */
export interface Figure {
  readonly measure: string;
  readonly result: string;
  readonly target: string;
  /** Absent where there is no target. */
  readonly isMet?: boolean;
  /** A pair of bars for the chart, in seconds. */
  readonly bars?: { readonly label: string; readonly ours: number; readonly baseline: number };
}

export type Measure = (size: Size) => AsyncIterable<Figure>;

export function scaled(products: number, { scale }: Size): number {
  return Math.max(1, Math.round(products * scale));
}

/** With thousands separated, and at most so many decimals. */
export function show(value: number, decimals = 0): string {
  return value.toLocaleString('en-US', { maximumFractionDigits: decimals });
}
