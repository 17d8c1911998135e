import { dirname, resolve } from 'node:path';
import {
  fillVariables,
  loadPlugins,
  type Plugins,
  Problems,
  readSource,
  readVariables,
  valueAt,
} from '@shelfsync/config';
import { describeFailure, UsageError } from '@shelfsync/config/errors';
import { defaultConfigFile } from '@shelfsync/config/find';
import { PROFILES, type Profile } from '@shelfsync/tables';
import type { Invocation } from '../../action.ts';

/** What a config means for a mapping, wherever that mapping is used. */
export interface Surroundings extends Omit<Plugins, 'complete'> {
  readonly profile: Profile;
}

const WITHOUT_CONFIG: Surroundings = { profile: 'default', processors: {}, connectors: new Map() };

/** These commands need no config, so one that merely lies in the folder cannot fail them. */
export async function loadSurroundings(
  { configFile, err }: Invocation,
  profile?: string,
): Promise<Surroundings> {
  const chosen = profile === undefined ? undefined : profileNamed(profile);
  const file = configFile ?? defaultConfigFile();
  let surroundings = WITHOUT_CONFIG;
  try {
    if (file !== undefined) surroundings = await readConfig(file);
  } catch (error) {
    if (configFile !== undefined) throw error;
    err.lines(`warning: the config is not used. ${describeFailure(error).message}`);
  }
  return { ...surroundings, profile: chosen ?? surroundings.profile };
}

function profileNamed(name: unknown): Profile {
  const profile = PROFILES.find((each) => each === String(name).toLowerCase());
  if (profile) return profile;
  throw new UsageError(`There is no profile "${name}". Use ${PROFILES.join(' or ')}.`);
}

/** Reads just `profile` and `plugins`, so that no credential or database has to be set. */
async function readConfig(file: string): Promise<Surroundings> {
  const folder = dirname(resolve(file));
  const { tree, lineOf } = await readSource(file);
  const problems = new Problems(file, lineOf);
  const wanted = { profile: valueAt(tree, ['profile']), plugins: valueAt(tree, ['plugins']) };
  const filled = fillVariables(
    wanted,
    await readVariables(process.env, [folder, '.']),
    {},
    problems,
  );
  const plugins = await loadPlugins([valueAt(filled, ['plugins'])].flat(), folder, problems);
  if (problems.any) throw problems.toError();
  return { ...plugins, profile: profileNamed(valueAt(filled, ['profile']) ?? 'default') };
}
