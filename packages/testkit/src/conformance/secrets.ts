import { type Database, SYSTEM_TABLES } from '@shelfsync/database';
import { MASK, Secrets } from '@shelfsync/http';
import type { Connection } from '@shelfsync/sync';
import { type Exchange, labelOf } from '../recording/recording.ts';
import { connectionFor } from '../recording/replay.ts';
import { type CheckResult, failed, inapplicable, PASSED } from './check-result.ts';
import { type MarkedSettings, markSecrets } from './marked-settings.ts';
import { withPages } from './overrides.ts';
import { withRerun } from './rerun.ts';
import type { Baseline, Subject } from './subject.ts';

const ADVICE =
  "Send it through the API's auth, or list its name in the connector's secrets, which masks it " +
  'in messages, errors and recordings. Keep it out of pages, checkpoints and what describe gives.';

/** A text under a name such as `session_token`, in JSON or in a query. */
const CREDENTIAL = /["?&]([\w-]*(?:token|secret|password))(?:"\s*:\s*"|=)([^"&\s\\]{12,})/gi;
const PAGING_NAME = /page|paging|next|cursor|continuation|sync/i;

/** Looks for credentials in the recordings, and in all that runs store and report. */
export async function checkSecrets({
  connection,
  baselines,
  options,
}: Subject): Promise<CheckResult> {
  for (const { label, recording } of baselines) {
    for (const [index, exchange] of recording.exchanges.entries()) {
      const name = credentialIn(exchange);
      if (!name) continue;
      return failed(
        `The recording of ${label} holds a value of ${name}, in ${labelOf(exchange, index)}.`,
        `Add '${name}' to the connector's secrets, and record again.`,
      );
    }
  }

  const { settings, secrets } = markSecrets(options);
  if (secrets.size === 0) {
    return inapplicable(
      'None of the settings is a credential.',
      "Give one that the API's auth uses, or that the connector's secrets name.",
    );
  }
  const marked = connectionFor({ ...options, settings }, connection.name);
  for (const baseline of baselines) {
    const leak = await leakIn(marked, baseline, secrets);
    if (leak) return failed(leak, ADVICE);
  }
  return PASSED;
}

function credentialIn({ request, response }: Exchange): string | undefined {
  const text = `${JSON.stringify(request)} ${'body' in response ? response.body : ''}`;
  const [, name] =
    [...text.matchAll(CREDENTIAL)].find(
      ([, field = '', value = '']) => !PAGING_NAME.test(field) && !value.includes(MASK),
    ) ?? [];
  return name;
}

/** Runs normally, and then fails each call in turn with an error that quotes the secrets. */
function leakIn(
  connection: Connection,
  baseline: Baseline,
  secrets: MarkedSettings['secrets'],
): Promise<string | undefined> {
  const refusal = { status: 400, body: `Not accepted: ${[...secrets.values()].join(' ')}` };
  const checkpoints: unknown[] = [];
  const watched = withPages(connection, ({ checkpoint }) => void checkpoints.push(checkpoint));

  return withRerun(watched, baseline, async (play, database) => {
    const { error } = await play();
    for (const refused of baseline.recording.exchanges) {
      await play({ faults: ({ exchange }) => (exchange === refused ? refusal : undefined) });
    }

    const places = { 'a checkpoint': checkpoints, ...(await tablesOf(database, connection)) };
    for (const [name, value] of secrets) {
      const known = new Secrets([value]);
      for (const [place, content] of Object.entries(places)) {
        const text = JSON.stringify(content);
        if (known.maskValues(text) !== text)
          return `In ${baseline.label}, ${name} reached ${place}.`;
      }
    }
    // A request that depends on the credentials holds them, or something made from them.
    return error && `With other credentials in ${baseline.label}, ${error}`;
  });
}

/** The history tables hold each run's error and warnings, and each call's message. */
async function tablesOf(
  database: Database,
  { tables }: Connection,
): Promise<Record<string, unknown>> {
  const contents: Record<string, unknown> = {};
  for (const table of [...tables, ...SYSTEM_TABLES]) {
    contents[`the table ${table.name}`] = await database.find(table);
  }
  return contents;
}
