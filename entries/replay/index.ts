// The testkit's replay, for a connector's name, a mapping file or a config. It cannot be in testkit
// itself: config imports the connectors, whose simulators import testkit.

import * as testkit from '@shelfsync/testkit';
import { type ConnectionChoice, resolveConnection } from './resolve.ts';

type WithChoice<Options, Settings> = Omit<Options, 'connector' | 'settings'> &
  ConnectionChoice<Settings>;

/**
 * Syncs from a recording into a temporary database, and gives its rows. It throws on a request that
 * is not in the recording, on a recorded call that is not made, and on a failed run.
 */
export async function replay<Settings>(
  options: WithChoice<testkit.ReplayOptions, Settings>,
): Promise<testkit.Replayed> {
  return testkit.replay({ ...options, ...(await resolveConnection(options)) });
}

/**
 * Replays a connection's recordings in many ways, and throws a `ConformanceError` that lists
 * every check that it fails. A check that cannot apply fails too, unless `skip` names it.
 */
export async function checkConformance<Settings>(
  options: WithChoice<testkit.ConformanceOptions, Settings>,
): Promise<testkit.ConformanceReport> {
  return testkit.checkConformance({ ...options, ...(await resolveConnection(options)) });
}
