import { mapDocument } from '@shelfsync/commerce';
import { EXIT, UsageError } from '@shelfsync/config/errors';
import {
  formatFinding,
  type Json,
  type Mapping,
  mapsNothing,
  nothingMapped,
  type Row,
  type Unit,
} from '@shelfsync/mapping';
import { bold, counted, dim, type Printer, red, yellow } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { cellOf } from './cells.ts';
import { choosing, hasId, type UnitChoice } from './choose-units.ts';
import { optionalConfig } from './config.ts';
import { explain, explaining, printExplanation } from './explain.ts';
import { loadMapping, readResponse } from './inputs.ts';

interface MapOptions extends UnitChoice {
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
  if (options.id) requireIds(mapping.run(document, { parameters }), options.id, response);

  // A sync would stop at a response that does not fit. Here it helps more to show what is there.
  const chosen = choosing(options.explain ? explaining(mapping) : mapping, options);
  const lenient = { ...chosen, fits: () => true };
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
  const isEmpty = mapped.units.length + rejects.length === 0;
  const isUnusable = mapsNothing(mapping) || (isEmpty && !mapping.fits(document));
  return {
    json: { records, rejects, warnings, explain: explanation },
    exitCode: isUnusable ? EXIT.usage : rejects.length > 0 ? EXIT.rejects : EXIT.done,
  };
}

function requireIds(units: readonly Unit[], ids: readonly string[], response: string): void {
  const missing = ids.find((id) => !units.some((unit) => hasId(unit, id)));
  if (missing === undefined) return;
  throw new UsageError(
    `No record in ${response} has the id ${missing}. Give an external id or a SKU, as the mapping reads it.`,
  );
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
  if (mapsNothing(mapping)) return [nothingMapped(mapping).message];
  if (mapping.fits(document)) {
    const watch = mapping.watch?.();
    watch?.add(document);
    return watch?.findings('the response').map(formatFinding) ?? [];
  }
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
