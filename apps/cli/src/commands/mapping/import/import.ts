import { join, resolve } from 'node:path';
import { readUserText } from '@shelfsync/config';
import { DEFAULT_CONFIG_FILE } from '@shelfsync/config/find';
import { mappingToYaml } from '@shelfsync/mapping/files';
import { freeName } from '@shelfsync/mapping/tools';
import { Document, isMap, isScalar, visit } from 'yaml';
import type { Invocation, Outcome } from '../../../action.ts';
import { writeNewFiles } from '../../../new-files.ts';
import { type Draft, importConnection } from './connection.ts';
import { type ApiSet, readExport } from './export-file.ts';
import { draftTables } from './tables.ts';

export async function importExport(
  { out }: Invocation,
  file: string,
  { output }: { readonly output: string },
): Promise<Outcome> {
  const { sets, otherTables } = readExport(await readUserText(file, 'the export'), file);
  const notes = new Set<string>();
  const draft: Draft = {
    tables: draftTables(sets, (text) => notes.add(text)),
    mappings: new Map(),
    notes,
  };
  const connections = new Map<string, { set: ApiSet; keys: object }>();
  for (const set of sets) {
    const name = freeName([set.code || 'api'], new Set(connections.keys()));
    connections.set(name, { set, keys: importConnection(set, name, draft) });
  }
  for (const table of otherTables) notes.add(`The records of table ${table} are left out.`);
  notes.add('An export has no schedules or order of calls. Give each connection a "schedule".');
  notes.add('A record that a synced function no longer lists is now marked as deleted.');

  const files = new Map([[DEFAULT_CONFIG_FILE, configYaml(connections, notes)]]);
  for (const [name, mapping] of draft.mappings) {
    files.set(name, mappingToYaml(mapping, 'Imported from API Engine.'));
  }
  writeNewFiles(output, files);

  out.line(`Wrote ${[...files.keys()].join(', ')} in ${output}.`);
  out.line('Not carried over, or to check:');
  for (const note of notes) out.line(`  - ${note}`);
  out.line(`Next: shelfsync check --offline --config ${join(output, DEFAULT_CONFIG_FILE)}`);
  return {
    json: { written: [...files.keys()].map((name) => resolve(output, name)), notes: [...notes] },
  };
}

function configYaml(
  connections: ReadonlyMap<string, { set: ApiSet; keys: object }>,
  notes: ReadonlySet<string>,
): string {
  const document = new Document(
    { connections: Object.fromEntries([...connections].map(([name, { keys }]) => [name, keys])) },
    { aliasDuplicateObjects: false },
  );
  const comment = (lines: readonly string[]) =>
    lines.map((line) => ` ${line.replace(/[\p{C}\p{Zl}\p{Zp}]+/gu, ' ')}`).join('\n');
  document.commentBefore = comment([
    'Imported from API Engine. Not carried over, or to check:',
    ...[...notes].map((note) => `- ${note}`),
  ]);
  for (const [name, { set }] of connections) {
    for (const { code, description } of set.functions) {
      const node = document.getIn(['connections', name, 'functions', code], true);
      if (isMap(node) && description) node.commentBefore = comment([description]);
    }
  }
  // One line for each variable.
  visit(document, {
    Map(_, node) {
      if (isScalar(node.get('scope', true))) node.flow = true;
    },
  });
  return document.toString({ lineWidth: 0 });
}
