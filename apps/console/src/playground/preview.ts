// Previews a mapping. This runs in the sandbox's process, and is given nothing but text.

import { compileItemMapping, mapDocument } from '@shelfsync/commerce';
import { describeFailure, UsageError } from '@shelfsync/config/errors';
import { decodeDocument } from '@shelfsync/headers';
import { extendedBy, formatFinding, type Json, type Row } from '@shelfsync/mapping';
import { parseMapping, readYaml } from '@shelfsync/mapping/files';
import { type OutlineEntry, outlineOf } from '@shelfsync/mapping/tools';
import { shortened } from '@shelfsync/output';
import type { Profile } from '@shelfsync/tables';
import { type ExtendedMapping, finderAmong } from './extendable.ts';

const MAX_ROWS = 100;
const MAX_MESSAGES = 50;
const MAX_CELL_LENGTH = 200;
const MAX_MESSAGE_LENGTH = 1_000;

export interface PlaygroundForm {
  readonly mapping: string;
  readonly response: string;
  readonly parameters: string;
}

export interface PreviewInput extends PlaygroundForm {
  readonly profile: Profile;
  readonly extended: readonly ExtendedMapping[];
}

export interface PreviewTable {
  readonly name: string;
  readonly fields: readonly string[];
  /** The first of them, as text. A field that was not mapped is blank. */
  readonly rows: readonly (readonly (string | null)[])[];
  readonly total: number;
}

export type PreviewResult =
  | { readonly errors: readonly string[] }
  | {
      readonly tables: readonly PreviewTable[];
      readonly warnings: readonly string[];
      readonly rejects: readonly string[];
      readonly outline: readonly OutlineEntry[];
    };

export async function runPreview(input: PreviewInput): Promise<PreviewResult> {
  try {
    const source = parseMapping(input.mapping);
    const findExtended = extendedBy(source) ? await finderAmong(input.extended) : undefined;
    const mapping = compileItemMapping(source, { profile: input.profile, findExtended });
    const parameters = parametersOf(input.parameters);
    const document = documentOf(input.response);
    const mapped = await mapDocument(mapping, document, { parameters });
    const watch = mapping.watch?.();
    watch?.add(document);
    const unmatched = watch?.findings('the response').map(formatFinding) ?? [];
    return {
      tables: Object.entries(mapped.records).map(([name, rows]) => tableOf(name, rows)),
      warnings: firstOf([...mapped.warnings, ...unmatched]),
      rejects: firstOf(mapped.rejects.map(({ message }) => message)),
      outline: outlineOf(mapping),
    };
  } catch (error) {
    return { errors: firstOf(describeFailure(error).message.split('\n')) };
  }
}

function documentOf(response: string): Json {
  try {
    // Pasted text is already decoded, whatever encoding its XML declaration names.
    return decodeDocument(Buffer.from(response), { charset: 'utf-8' }).value as Json;
  } catch (error) {
    throw new UsageError(`response: ${describeFailure(error).message}`);
  }
}

function parametersOf(text: string): Record<string, Json> {
  const content = text.trim() === '' ? {} : readYaml(text, 'parameters').content;
  if (typeof content !== 'object' || Array.isArray(content)) {
    throw new UsageError('parameters: write one on each line, such as "currency: USD".');
  }
  return { ...content };
}

function tableOf(name: string, rows: readonly Row[]): PreviewTable {
  const first = rows.slice(0, MAX_ROWS);
  const fields = [...new Set(first.flatMap((row) => Object.keys(row)))];
  const cellsOf = (row: Row) => fields.map((field) => cellOf(row[field]));
  return { name, fields, rows: first.map(cellsOf), total: rows.length };
}

function cellOf(value: Json | undefined = ''): string | null {
  if (value === null) return null;
  return shortened(typeof value === 'string' ? value : JSON.stringify(value), MAX_CELL_LENGTH);
}

function firstOf(messages: readonly string[]): string[] {
  const first = messages.slice(0, MAX_MESSAGES).map((text) => shortened(text, MAX_MESSAGE_LENGTH));
  const more = messages.length - first.length;
  return more > 0 ? [...first, `And ${more} more.`] : first;
}
