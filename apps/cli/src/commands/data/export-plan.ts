// What a command line asks `export` to write, and where.
import { statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { CommandError, UsageError } from '@shelfsync/config/errors';
import type { StoredTable, TablesByName } from '@shelfsync/database';
import type { Format, WriteOptions } from '@shelfsync/export';
import { ITEM } from '@shelfsync/tables';

export interface ExportOptions {
  readonly format?: Format;
  readonly output?: string;
  readonly since?: string;
  readonly separator?: string;
  readonly decimalComma?: boolean;
  readonly bom: boolean;
}

export interface ExportPlan {
  readonly format: Format;
  readonly style: Omit<WriteOptions, 'cursor' | 'warn'>;
  /** A file without a path is standard output. */
  readonly files: readonly { path: string | undefined; tables: readonly StoredTable[] }[];
}

const EXTENSIONS: Readonly<Record<string, Format>> = {
  '.csv': 'csv',
  '.tsv': 'csv',
  '.xlsx': 'xlsx',
  '.jsonl': 'jsonl',
  '.ndjson': 'jsonl',
};

export function planExport(
  stored: TablesByName,
  names: readonly string[],
  options: ExportOptions,
): ExportPlan {
  const path = options.output === '-' ? undefined : options.output;
  const isFolder = path !== undefined && namesFolder(path, names, options);
  const extension = path === undefined || isFolder ? '' : extname(path).toLowerCase();
  const format = formatOf(extension, options);
  const isOneCsv = format === 'csv' && !isFolder;
  const tables = tablesNamed(stored, isOneCsv && names.length === 0 ? [ITEM] : names);
  if (isOneCsv && tables.length > 1) {
    throw new UsageError(
      'A CSV file holds one table. Give --output a folder, such as export/, or an .xlsx file.',
    );
  }
  const namesTables = !isFolder && new Set(names).size !== 1;
  const files = isFolder
    ? tables.map((table) => ({ path: join(path, `${table.name}.${format}`), tables: [table] }))
    : [{ path, tables }];
  return { format, files, style: { ...csvStyle(format, extension, options), namesTables } };
}

function namesFolder(path: string, names: readonly string[], { format }: ExportOptions): boolean {
  if (path === '') throw new UsageError('--output is empty. Name a file or a folder.');
  const found = statSync(path, { throwIfNoEntry: false });
  if (found) return found.isDirectory();
  return /[\\/]$/.test(path) || (extname(path) === '' && format !== 'xlsx' && names.length !== 1);
}

function formatOf(extension: string, { format, output }: ExportOptions): Format {
  if (format) return format;
  const implied = extension === '' ? 'csv' : EXTENSIONS[extension];
  if (implied) return implied;
  throw new UsageError(
    `The name ${output} does not tell the format. End it in .csv, .xlsx or .jsonl, or add --format.`,
  );
}

function tablesNamed(stored: TablesByName, names: readonly string[]): StoredTable[] {
  if (stored.size === 0) {
    throw new CommandError('There is nothing to export yet. Run "shelfsync sync" first.');
  }
  const all = [...stored.keys()].sort();
  return [...new Set(names.length > 0 ? names : all)].map((name) => {
    const table = stored.get(name);
    if (table) return table;
    throw new UsageError(`There is no table "${name}". Use one of: ${all.join(', ')}.`);
  });
}

function csvStyle(format: Format, extension: string, options: ExportOptions): ExportPlan['style'] {
  const { decimalComma, bom, separator: given } = options;
  if (format !== 'csv' && (given !== undefined || decimalComma || !bom)) {
    throw new UsageError('--separator, --decimal-comma and --no-bom are only for CSV.');
  }
  const chosen = given ?? (extension === '.tsv' ? 'tab' : ',');
  const separator = ['tab', '\\t'].includes(chosen) ? '\t' : chosen;
  if (!/^[^\p{L}\p{N}"'\r\n.-]$/u.test(separator)) {
    throw new UsageError(`"${given}" cannot separate values. Use one such as "," ";" "|" or tab.`);
  }
  return { separator, decimalComma, bom };
}
