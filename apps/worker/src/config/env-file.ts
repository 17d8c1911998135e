import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { readUserText } from '../user-file.ts';

export type Variables = ReadonlyMap<string, string>;

const NAME = /^[ \t]*(?:export[ \t]+)?(?<name>[A-Za-z_]\w*)[ \t]*=/;
const QUOTED = /[ \t]*(?:"(?<double>(?:\\.|[^"\\])*)"|'(?<single>[^']*)')[ \t]*(?:#.*)?$/;
const BARE = /(?<bare>.*)$/;
const ASSIGNMENT = new RegExp(`${NAME.source}(?:${QUOTED.source}|${BARE.source})`, 'gm');

/**
 * Not Node's `parseEnv`, which silently cuts a bare value at any `#`. Lines that assign nothing
 * are passed over, as the file may serve other programs too.
 */
export function parseEnvFile(text: string): Variables {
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
  const entries = Object.entries(env);
  for (const file of new Set(folders.map((folder) => resolve(folder, '.env')))) {
    // Python's virtual environments are often a folder of this name.
    if (statSync(file, { throwIfNoEntry: false })?.isDirectory() !== false) continue;
    entries.push(...parseEnvFile(await readUserText(file, 'the variables in')));
  }
  return new Map(entries.reverse().flatMap(([name, value]) => (value ? [[name, value]] : [])));
}
