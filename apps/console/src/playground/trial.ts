// One try of a mapping. It runs in the sandbox's process, and is given nothing but text.

import { compileItemMapping, mapDocument } from '@shelfsync/commerce';
import { describeFailure, UsageError } from '@shelfsync/config/errors';
import { decodeDocument } from '@shelfsync/headers';
import type { Json, Row } from '@shelfsync/mapping';
import { parseMapping, readYaml } from '@shelfsync/mapping/files';
import { type OutlineEntry, outlineOf } from '@shelfsync/mapping/tools';
import { shortened } from '@shelfsync/output';
import type { Profile } from '@shelfsync/tables';

const MOST_ROWS = 100;
const MOST_MESSAGES = 50;
const LONGEST_CELL = 200;
const LONGEST_MESSAGE = 1_000;

export interface Texts {
  readonly mapping: string;
  readonly response: string;
  readonly parameters: string;
}

export interface Trial extends Texts {
  readonly profile: Profile;
}

export interface TrialTable {
  readonly name: string;
  readonly fields: readonly string[];
  /** The first of them, as text. A field that was not mapped is blank. */
  readonly rows: readonly (readonly (string | null)[])[];
  readonly total: number;
}

export type TrialResult =
  | { readonly errors: readonly string[] }
  | {
      readonly tables: readonly TrialTable[];
      readonly warnings: readonly string[];
      readonly rejects: readonly string[];
      readonly outline: readonly OutlineEntry[];
    };

export async function runTrial(trial: Trial): Promise<TrialResult> {
  try {
    const mapping = compileItemMapping(parseMapping(trial.mapping), { profile: trial.profile });
    const parameters = parametersOf(trial.parameters);
    const mapped = await mapDocument(mapping, documentOf(trial.response), { parameters });
    return {
      tables: Object.entries(mapped.records).map(([name, rows]) => tableOf(name, rows)),
      warnings: firstOf(mapped.warnings),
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

function tableOf(name: string, rows: readonly Row[]): TrialTable {
  const first = rows.slice(0, MOST_ROWS);
  const fields = [...new Set(first.flatMap((row) => Object.keys(row)))];
  const cellsOf = (row: Row) => fields.map((field) => cellOf(row[field]));
  return { name, fields, rows: first.map(cellsOf), total: rows.length };
}

function cellOf(value: Json | undefined = ''): string | null {
  if (value === null) return null;
  return shortened(typeof value === 'string' ? value : JSON.stringify(value), LONGEST_CELL);
}

function firstOf(messages: readonly string[]): string[] {
  const first = messages.slice(0, MOST_MESSAGES).map((text) => shortened(text, LONGEST_MESSAGE));
  const more = messages.length - first.length;
  return more > 0 ? [...first, `And ${more} more.`] : first;
}
