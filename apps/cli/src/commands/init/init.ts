import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname, join, relative, resolve, sep } from 'node:path';
import { CommandError, describeFailure, UsageError } from '@shelfsync/config/errors';
import { DEFAULT_CONFIG_FILE, defaultConfigFile } from '@shelfsync/config/find';
import { parse } from 'yaml';
import type { Invocation, Outcome } from '../../action.ts';
import { STARTER_ENV, starterYaml } from './starter.ts';

const SCHEMA_FILE = 'config.schema.json';

export async function init({ configFile, out }: Invocation): Promise<Outcome> {
  const file = configFile ?? defaultConfigFile() ?? DEFAULT_CONFIG_FILE;
  const folder = dirname(file);
  const $schema = schemaLocation(resolve(folder));
  const yaml = starterYaml($schema);
  const isJson = extname(file).toLowerCase() === '.json';
  const config = isJson ? `${JSON.stringify({ $schema, ...parse(yaml) }, null, 2)}\n` : yaml;

  if (!create(file, config)) {
    throw new UsageError(`${file} already exists. Edit it, or name another file with --config.`);
  }
  const envFile = join(folder, '.env');
  const written = create(envFile, STARTER_ENV, 0o600) ? [file, envFile] : [file];

  const flag = configFile ? ` --config ${configFile}` : '';
  out.line(`Wrote ${written.join(' and ')}. Next:`);
  out.line(`  1. Name your stores in ${file}.`);
  out.line(`  2. Put their tokens in ${envFile}, and keep that file out of version control.`);
  out.line(`  3. Run "shelfsync check${flag}", then "shelfsync sync${flag}".`);
  return { json: { written: written.map((path) => resolve(path)) } };
}

/** Says whether it wrote the file: one that exists is left as it is. */
function create(path: string, content: string, mode?: number): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { flag: 'wx', mode });
    return true;
  } catch (error) {
    if (existsSync(path)) return false;
    throw new CommandError(`Cannot write ${path}: ${describeFailure(error).message}`);
  }
}

/** The project's own copy if it has one, since that path holds on other machines too. */
function schemaLocation(folder: string): string {
  for (let above = folder; ; above = dirname(above)) {
    const installed = join(above, 'node_modules', 'shelfsync', 'dist', SCHEMA_FILE);
    if (existsSync(installed)) return relative(folder, installed).replaceAll(sep, '/');
    if (above === dirname(above)) return new URL(SCHEMA_FILE, import.meta.url).href;
  }
}
