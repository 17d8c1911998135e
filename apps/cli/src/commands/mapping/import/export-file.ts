// An API Engine export is a flat list of Business Central records, whose values are all text.

import { UsageError } from '@shelfsync/config/errors';
import { BodyError, parseJson } from '@shelfsync/headers';
import { z } from 'zod';

/** The call in progress. A mapping writes the next cursor to it, and a variable reads it back. */
export const MESSAGE = { table: 70338454, nextCursor: 210, cursor: 220 } as const;
/** The time of an automation's last run. */
export const LAST_RUN = { table: 70338459, field: 50 } as const;

const TABLES = {
  set: 70338450,
  function: 70338451,
  credential: 70338452,
  variable: 70338458,
  mapping: 70338460,
} as const;

const numbered = { Number: z.coerce.number(), Name: z.coerce.string().default('') };
const exportSchema = z.array(
  z.object({
    ...numbered,
    Fields: z.array(z.object({ ...numbered, Value: z.union([z.string(), z.number()]).nullish() })),
  }),
);

type Exported = z.output<typeof exportSchema>[number];

export type Credential = ReturnType<typeof credentialOf>;
export type ExportedVariable = ReturnType<typeof variableOf>;
export type ExportedRow = ReturnType<typeof rowOf>;

export interface ExportedFunction extends ReturnType<typeof functionOf> {
  readonly variables: readonly ExportedVariable[];
  readonly rows: readonly ExportedRow[];
}

/** One API, with its variables and mapping rows in order. */
export interface ApiSet {
  readonly code: string;
  readonly credentials: readonly Credential[];
  readonly functions: readonly ExportedFunction[];
}

export function readExport(text: string, file: string): { sets: ApiSet[]; otherTables: string[] } {
  const records = parseRecords(text, file);
  const of = <T>(table: number, read: (fields: Fields) => T): T[] =>
    records.filter((record) => record.Number === table).map((record) => read(fieldsOf(record)));
  const bySequence = (a: { sequence: number }, b: { sequence: number }) => a.sequence - b.sequence;
  const variables = of(TABLES.variable, variableOf).sort(bySequence);
  const rows = of(TABLES.mapping, rowOf).sort(bySequence);
  const credentials = of(TABLES.credential, credentialOf);
  const functions = of(TABLES.function, functionOf).map((fn) => ({
    ...fn,
    variables: variables.filter((it) => it.set === fn.set && it.function === fn.code),
    rows: rows.filter((it) => it.set === fn.set && it.function === (fn.mappingsFrom || fn.code)),
  }));
  if (functions.length === 0) throw new UsageError(`${file} holds no API Engine function.`);

  const known: number[] = Object.values(TABLES);
  const others = records.filter((record) => !known.includes(record.Number));
  return {
    sets: [...new Set(functions.map(({ set }) => set))].map((code) => ({
      code,
      credentials: credentials.filter(({ set }) => set === code),
      functions: functions.filter(({ set }) => set === code),
    })),
    otherTables: [...new Set(others.map((record) => `${record.Number} ${record.Name}`.trim()))],
  };
}

function parseRecords(text: string, file: string): Exported[] {
  try {
    // Business Central ends the file with a NUL.
    const { data } = exportSchema.safeParse(parseJson(text.replaceAll('\0', '')));
    if (data) return data;
  } catch (error) {
    if (!(error instanceof BodyError)) throw error;
    throw new UsageError(`${file} is not an API Engine export: ${error.message}`);
  }
  throw new UsageError(
    `${file} is not an API Engine export, which is a list of records with a Number and Fields.`,
  );
}

type Fields = ReturnType<typeof fieldsOf>;

/** A field goes by its number, or by its name where later versions added it. */
function fieldsOf({ Fields }: Exported) {
  const raw = (field: number | string) =>
    String(Fields.find((it) => it.Number === field || it.Name === field)?.Value ?? '');
  return {
    raw,
    text: (field: number) => raw(field).trim(),
    number: (field: number | string) => Number(raw(field)) || 0,
    flag: (field: number) => /^(yes|true|1)$/i.test(raw(field)),
  };
}

function credentialOf({ text }: Fields) {
  return {
    set: text(1),
    isDefault: text(2) === '' && text(3) === '',
    type: text(20),
    baseUrl: text(40),
    prefix: text(220),
  };
}

function functionOf({ text, number }: Fields) {
  return {
    set: text(10),
    code: text(20),
    description: text(50),
    customCode: [text(120), text(170), text(420).replace(/^None$/, '')].filter(Boolean),
    pathPrefix: text(300),
    mappingsFrom: text(310),
    isThrottled: number(350) > 0,
    nextFunction: text(410),
    path: text(500),
    contentType: text(520),
    requestFormat: text(525),
    method: text(530).toUpperCase() || 'GET',
    accept: text(540),
    responseRoot: text(570) || 'RESPONSEOBJECT',
  };
}

function variableOf({ raw, text, number, flag }: Fields) {
  return {
    set: text(10),
    scope: text(20),
    function: text(30),
    id: text(40),
    type: text(100),
    whenEmpty: text(110),
    parent: text(140),
    isUnencoded: flag(160),
    addsSlash: !flag(170),
    source: text(200) || 'Static',
    value: raw(210),
    table: number(220),
    field: number(230),
    isMasked: text(245) !== '',
    nameSource: text(250) || 'Static',
    name: text(260) || text(40),
    isIncluded: text(300) === '' || flag(300),
    sequence: number(310),
    processor: text(410),
  };
}

function rowOf({ raw, text, number, flag }: Fields) {
  return {
    set: text(10),
    function: text(20),
    isFailureRoot: flag(31),
    isKey: flag(40),
    name: text(50),
    sequence: number(60),
    type: text(100),
    /** A list adds no step to it. */
    path: [...text(150).split('/').filter(Boolean), text(50)],
    parentSequence: number('Parent Sequence'),
    table: number(200),
    field: number(210),
    isRequired: flag(300),
    source: text(400),
    value: raw(410),
    processor: text(491),
    parameter: { table: number(500), field: number(510) },
    fallback: flag(600) ? raw(610) : undefined,
  };
}
