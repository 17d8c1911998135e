import type { Connection } from '@shelfsync/sync';
import { escapeRegExp } from '../recording/bodies.ts';
import { labelOf, type Recording } from '../recording/recording.ts';
import type { Stage, Subject } from './subject.ts';
import { type Outcome, trial } from './trial.ts';
import { failed, inapplicable, PASSED, type Verdict } from './verdict.ts';

const BAD_VALUE = 'call us';
/** The types that cannot hold it. Dates come last, since a connector may page by them. */
const STRICT_TYPES = ['decimal', 'integer', 'date', 'datetime'];
const MOST_TRIES = 20;

const ADVICE =
  'Hand each record to the mapping as it came. Check only what paging relies on, and neither ' +
  'drop nor repair a record: the engine rejects it alone, keeps its rows and tells the user.';

interface Spoiled {
  readonly where: string;
  readonly recording: Recording;
}

/** Puts words where one response has a number. That record must be rejected, and no other. */
export async function checkBadRecord({ connection, stages, options }: Subject): Promise<Verdict> {
  const [scan] = stages;
  const fields = options.spoil === undefined ? strictFields(connection) : [options.spoil];
  const tries = fields.flatMap((field) => spoil(scan.recording, field)).slice(0, MOST_TRIES);

  for (const { where, recording } of tries) {
    const spoiled = await trial(connection, scan, (play) => play({ recording }));
    // The mapping does not read this value, or has a rule for a bad one.
    if (!spoiled.error && sameCounts(scan, spoiled)) continue;
    const problem =
      spoiled.error ?? miscount(scan, spoiled) ?? (await harmToStored(connection, scan, recording));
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

/** For each response that has the field, the recording with its first value there spoiled. */
function spoil(recording: Recording, field: string): Spoiled[] {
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

function sameCounts({ run: { counts: usual } }: Stage, { run: { counts } }: Outcome): boolean {
  return counts.created === usual.created && counts.rejected === usual.rejected;
}

function miscount(
  { run: { counts: usual } }: Stage,
  { run: { counts } }: Outcome,
): string | undefined {
  const [created, rejected] = [usual.created - 1, usual.rejected + 1];
  if (counts.created === created && counts.rejected === rejected) return undefined;
  return `the run stored ${counts.created} and rejected ${counts.rejected}, not ${created} and ${rejected}.`;
}

/** A record that goes bad after it was stored keeps its rows as they were. */
function harmToStored(
  connection: Connection,
  scan: Stage,
  recording: Recording,
): Promise<string | undefined> {
  return trial(connection, scan, async (play) => {
    await play();
    return (await play({ recording })).problem;
  });
}
