import { loadMappingConfig, type MappingConfig } from '@shelfsync/config';
import { describeFailure, UsageError } from '@shelfsync/config/errors';
import { defaultConfigFile } from '@shelfsync/config/find';
import { PROFILES, type Profile } from '@shelfsync/tables';
import type { Invocation } from '../../action.ts';

const DEFAULTS: MappingConfig = { profile: 'default', processors: {}, connectors: new Map() };

/** These commands need no config, so a broken one is only a warning unless `--config` names it. */
export async function optionalConfig(
  { configFile, err }: Invocation,
  profile?: string,
): Promise<MappingConfig> {
  const chosen = profile === undefined ? undefined : profileNamed(profile);
  const file = configFile ?? defaultConfigFile();
  let config = DEFAULTS;
  try {
    if (file !== undefined) config = await loadMappingConfig(file);
  } catch (error) {
    if (configFile !== undefined) throw error;
    err.lines(`warning: the config is not used. ${describeFailure(error).message}`);
  }
  return { ...config, profile: chosen ?? config.profile };
}

function profileNamed(name: string): Profile {
  const profile = PROFILES.find((each) => each === name.toLowerCase());
  if (profile) return profile;
  throw new UsageError(`There is no profile "${name}". Use ${PROFILES.join(' or ')}.`);
}
