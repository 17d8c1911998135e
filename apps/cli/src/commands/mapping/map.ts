import { mapDocument } from '@shelfsync/commerce';
import { EXIT, UsageError } from '@shelfsync/config/errors';
import { formatFinding, type Json, type Mapping, type Row } from '@shelfsync/mapping';
import { bold, counted, dim, type Printer, red, yellow } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { cellOf } from './cells.ts';
import { optionalConfig } from './config.ts';
import { explain, explaining, printExplanation } from './explain.ts';
import { loadMapping, readResponse } from './inputs.ts';

interface MapOptions {
  readonly mapping: string;
  readonly explain?: boolean;
  readonly param?: readonly string[];
  readonly profile?: string;
}

export async function map(
  invocation: Invocation,
  response: string,
  options: MapOptions,
): Promise<Outcome> {
  const { out, err } = invocation;
  const parameters = parametersOf(options.param ?? []);
  const config = await optionalConfig(invocation, options.profile);
  const mapping = await loadMapping(options.mapping, config);
  const document = await readResponse(response);

  // A sync would stop at a response that does not fit. Here it helps more to show what is there.
  const lenient = { ...(options.explain ? explaining(mapping) : mapping), fits: () => true };
  const mapped = await mapDocument(lenient, document, { parameters });
  const { records, rejects } = mapped;
  const unset = mapping.parameters.filter((name) => !Object.hasOwn(parameters, name));
  const warnings = [
    ...mapped.warnings,
    ...shapeWarnings(mapping, document, response),
    ...unset.map((name) => `The parameter ${name} has no value. Add --param ${name}=VALUE.`),
  ];
  const explanation = options.explain ? explain(mapped.units) : undefined;

  if (explanation) printExplanation(out, explanation);
  else printRecords(out, mapping, records);
  for (const warning of warnings) err.line(yellow('warning: '), warning);
  for (const { message } of rejects) err.line(red('rejected: '), message);
  return {
    json: { records, rejects, warnings, explain: explanation },
    exitCode: rejects.length > 0 ? EXIT.rejects : EXIT.done,
  };
}

function parametersOf(pairs: readonly string[]): Record<string, string> {
  const entries = pairs.map((pair) => {
    const at = pair.indexOf('=');
    if (at < 1) throw new UsageError(`--param ${pair} must be written as name=value.`);
    return [pair.slice(0, at), pair.slice(at + 1)];
  });
  return Object.fromEntries(entries);
}

/** A response of another shape must not look like one with no records. */
function shapeWarnings(mapping: Mapping, document: Json, response: string): string[] {
  if (mapping.fits(document)) return [];
  if (mapping.nodes.length === 0) return ['No RecordNode takes effect, so nothing is mapped.'];
  return [
    `${response} lacks a list that the mapping reads, so a sync would stop with an error.`,
    ...mapping.unmatched(document).map(formatFinding),
  ];
}

function printRecords(out: Printer, { tables }: Mapping, records: Record<string, Row[]>): void {
  const written = tables.filter(({ name }) => records[name] !== undefined);
  for (const [index, { name, fields }] of written.entries()) {
    const rows = records[name] ?? [];
    const names = fields
      .map((field) => field.name)
      .filter((field) => rows.some((row) => row[field] !== undefined));
    if (index > 0) out.line();
    out.line(bold(name), dim(` (${counted(rows.length, 'row')})`));
    const cells = rows.map((row) => names.map((field) => cellOf(row[field])));
    if (rows.length > 0) out.table(names, cells, '  ');
  }
}
