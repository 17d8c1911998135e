import { escapeRegExp } from '@shelfsync/http';
import type { Connection } from '@shelfsync/sync';
import { labelOf, type Recording } from '../recording/recording.ts';
import { type CheckResult, failed, inapplicable, PASSED } from './check-result.ts';
import { countsOf } from './counts.ts';
import { type RerunResult, withRerun } from './rerun.ts';
import type { Baseline, Subject } from './subject.ts';

const BAD_VALUE = 'call us';
/** The field types that reject BAD_VALUE. Dates come last, since a connector may page by them. */
const STRICT_TYPES = ['decimal', 'integer', 'date', 'datetime'];
const MAX_TRIES = 20;

const ADVICE =
  'Hand each record to the mapping as it came. Check only what paging relies on, and neither ' +
  'drop nor repair a record: the engine rejects it alone, keeps its rows and tells the user.';

interface Corrupted {
  readonly where: string;
  readonly recording: Recording;
}

/** Puts text where one response has a number. That record must be rejected, and no other. */
export async function checkBadRecord({
  connection,
  baselines,
  options,
}: Subject): Promise<CheckResult> {
  const [scan] = baselines;
  const fields = options.spoil === undefined ? strictFields(connection) : [options.spoil];
  const tries = fields.flatMap((field) => corrupt(scan.recording, field)).slice(0, MAX_TRIES);

  for (const { where, recording } of tries) {
    const corrupted = await withRerun(connection, scan, (play) => play({ recording }));
    // The mapping does not read this value, or has a rule for a bad one.
    if (!corrupted.error && sameCounts(scan, corrupted)) continue;
    const problem =
      corrupted.error ??
      miscount(scan, corrupted) ??
      (await changeToStoredRows(connection, scan, recording));
    return problem ? failed(`With "${BAD_VALUE}" as ${where}, ${problem}`, ADVICE) : PASSED;
  }

  const advice = "Pass spoil: 'NAME', with a response field that the mapping stores as a number.";
  if (tries.length === 0) {
    return inapplicable('No response has a field that is mapped to a number or a date.', advice);
  }
  return inapplicable(
    `No record was rejected with "${BAD_VALUE}" as ${fields.join(' or ')}.`,
    `If the connector repairs such values, leave that to the mapping. ${advice}`,
  );
}

/** The names of the response fields that the mappings read into numbers and dates. */
function strictFields({ mappings }: Connection): string[] {
  const nodes = [...mappings.values()].flatMap((mapping) => mapping.nodes);
  const paths = STRICT_TYPES.flatMap((type) =>
    nodes.flatMap(({ table, elements }) =>
      elements
        .filter(({ field }) => !table.key.includes(field))
        .filter(({ field }) => table.fields.some((it) => it.name === field && it.type === type))
        .flatMap(({ sources }) => sources),
    ),
  );
  return [...new Set(paths.map((path) => path.replace(/^.*[/@]/, '')))];
}

/** For each response that has the field, the recording with its first value there made invalid. */
function corrupt(recording: Recording, field: string): Corrupted[] {
  const name = escapeRegExp(field);
  const inJson = new RegExp(String.raw`(?<="${name}"\s*:\s*)(?:"[^"\\]+"|-?\d[\d.eE+-]*)`);
  const inXml = new RegExp(String.raw`(?<=<${name}(?: [^<>]*)?>)[^<\s][^<]*|(?<=\s${name}=")[^"]+`);

  return recording.exchanges.flatMap((exchange, index) => {
    const { response } = exchange;
    if ('error' in response) return [];
    const text = response.body.toString('latin1');
    const edited = /^[^{[]*</.test(text)
      ? text.replace(inXml, BAD_VALUE)
      : text.replace(inJson, `"${BAD_VALUE}"`);
    if (edited === text) return [];
    const body = Buffer.from(edited, 'latin1');
    const exchanges = recording.exchanges.with(index, {
      ...exchange,
      response: { ...response, body },
    });
    return {
      where: `the first ${field} in ${labelOf(exchange, index)}`,
      recording: { ...recording, exchanges },
    };
  });
}

function sameCounts(baseline: Baseline, rerun: RerunResult): boolean {
  const [usual, counts] = [countsOf(baseline.run), countsOf(rerun.run)];
  return counts.created === usual.created && counts.rejected === usual.rejected;
}

function miscount(baseline: Baseline, rerun: RerunResult): string | undefined {
  const [usual, counts] = [countsOf(baseline.run), countsOf(rerun.run)];
  const [created, rejected] = [usual.created - 1, usual.rejected + 1];
  if (counts.created === created && counts.rejected === rejected) return undefined;
  return `the run stored ${counts.created} and rejected ${counts.rejected}, not ${created} and ${rejected}.`;
}

/** A stored record that becomes invalid must keep its rows. */
function changeToStoredRows(
  connection: Connection,
  scan: Baseline,
  recording: Recording,
): Promise<string | undefined> {
  return withRerun(connection, scan, async (play) => {
    await play();
    return (await play({ recording })).problem;
  });
}
