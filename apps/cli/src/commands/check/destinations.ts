import { loadConfig, prepareConnections, withDatabase } from '@shelfsync/config';
import { checkDestination, settingProblems, throwProblems } from '@shelfsync/delivery';
import type { Invocation } from '../../action.ts';
import { attempt, type Checked, report, withFewAttempts } from './checked.ts';
import { checkSchedule } from './schedules.ts';

export async function checkDestinations(
  invocation: Invocation,
  names: readonly string[],
  offline: boolean,
): Promise<Checked[]> {
  const file = invocation.configFile;
  const without = ['worker', 'credentials'] as const;
  const config = await loadConfig({
    file,
    connections: [],
    destinations: names,
    without: offline ? without : ['worker'],
  });
  // The connections declare tables that may not exist yet. If they do not load, as when a variable
  // is not set, only the stored tables are known.
  const tables = await loadConfig({ file, without })
    .then(prepareConnections)
    .then((connections) => connections.flatMap((connection) => connection.tables))
    .catch(() => []);

  const checked: Checked[] = [];
  for (const destination of config.destinations ?? []) {
    const { name } = destination;
    const finding = await attempt(async (trial) => {
      if (!offline) {
        return withDatabase(config, { readOnly: true }, (database) =>
          checkDestination(database, withFewAttempts(destination), tables, trial),
        );
      }
      const byName = new Map(tables.map((table) => [table.name, table]));
      throwProblems(settingProblems(destination, byName, trial.warn));
      return 'not called';
    });
    const schedule = config.listedDestinations?.find((it) => it.name === name)?.schedule;
    const schedules = schedule ? [checkSchedule(schedule, new Date())] : [];
    checked.push(report(invocation, { name, ...finding, schedules }));
  }
  return checked;
}
