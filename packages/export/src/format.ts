import type { Json } from '@shelfsync/mapping';
import type { Source } from './sources.ts';

export const FORMATS = ['csv', 'xlsx', 'jsonl'] as const;
export type Format = (typeof FORMATS)[number];

export interface WriteOptions {
  /** The change cursor that the rows are current to. */
  readonly cursor: number;
  /** Is told of what Excel cannot hold. */
  readonly warn: (text: string) => void;
  /** For CSV. Defaults to a comma. */
  readonly separator?: string;
  /** For CSV: writes 12.5 as 12,5. */
  readonly decimalComma?: boolean;
  /** For CSV. Without the byte order mark, Excel does not read UTF-8. Defaults to true. */
  readonly bom?: boolean;
  /** For JSON Lines: names each row's table in `_table`. */
  readonly namesTables?: boolean;
}

/** Gives a file's content, and reads rows only as fast as that is taken. */
export type Writer = (
  sources: readonly Source[],
  options: WriteOptions,
) => AsyncIterable<string | Uint8Array>;

/** A value for a cell that holds only text. */
export function textOf(value: NonNullable<Json>, isJson: boolean): string {
  return isJson || typeof value === 'object' ? JSON.stringify(value) : String(value);
}
