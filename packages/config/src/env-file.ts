import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from './errors.ts';
import { readUserText } from './user-file.ts';

export interface Variables {
  readonly values: ReadonlyMap<string, string>;
  /** Why a `.env` could not be read. That matters only if a variable is looked for in it. */
  readonly unreadable?: UsageError;
}

const NAME = /^[ \t]*(?:export[ \t]+)?(?<name>[A-Za-z_]\w*)[ \t]*=/;
const QUOTED = /[ \t]*(?:"(?<double>(?:\\.|[^"\\])*)"|'(?<single>[^']*)')[ \t]*(?:#.*)?$/;
const BARE = /(?<bare>.*)$/;
const ASSIGNMENT = new RegExp(`${NAME.source}(?:${QUOTED.source}|${BARE.source})`, 'gm');

/**
 * Not Node's `parseEnv`, which silently cuts a bare value at any `#`. Lines that assign nothing
 * are skipped, as the file may serve other programs too.
 */
export function parseEnvFile(text: string): Map<string, string> {
  const variables = new Map<string, string>();
  for (const { groups = {} } of text.replace(/\r\n?/g, '\n').matchAll(ASSIGNMENT)) {
    const { name = '', double, single, bare = '' } = groups;
    const unescaped = double?.replace(/\\([n"\\])/g, (_, next) => (next === 'n' ? '\n' : next));
    variables.set(name, unescaped ?? single ?? bare.replace(/\s#.*/, '').trim());
  }
  return variables;
}

/** The environment comes first, then each folder's `.env`. An empty value counts as none. */
export async function readVariables(
  env: Readonly<Record<string, string | undefined>>,
  folders: readonly string[],
): Promise<Variables> {
  const values = new Map<string, string>();
  const add = (entries: Iterable<[string, string | undefined]>): void => {
    for (const [name, value] of entries) if (value && !values.has(name)) values.set(name, value);
  };
  add(Object.entries(env));
  for (const file of new Set(folders.map((folder) => resolve(folder, '.env')))) {
    // Python's virtual environments are often a folder of this name.
    if (!existsSync(file) || statSync(file).isDirectory()) continue;
    try {
      add(parseEnvFile(await readUserText(file, 'the variables in')));
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      return { values, unreadable: error };
    }
  }
  return { values };
}
