import { keyOf } from '@shelfsync/database';
import type { Json, Lookup, Mapping, Row, RunOptions, Unit } from '@shelfsync/mapping';
import type { ReadingContext } from '../rules.ts';

/**
 * Runs a mapping whose rows may look values up in other tables. A mapping does no I/O, so it runs
 * once to learn its questions and again with their answers, until it has no new ones.
 */
export async function runMapping(
  context: ReadingContext,
  mapping: Mapping,
  document: Json,
  options: RunOptions,
): Promise<{ units: Unit[]; tablesRead: Set<string> }> {
  const tablesRead = new Set<string>();
  const found = new Map<string, Row | undefined>();
  for (;;) {
    const open = new Map<string, Lookup>();
    const lookup = (question: Lookup) => {
      tablesRead.add(question.table.name);
      const key = nameOf(question);
      if (!found.has(key)) open.set(key, question);
      return found.get(key)?.[question.take];
    };
    const units = mapping.run(document, { ...options, lookup });
    if (open.size === 0) return { units, tablesRead };
    for (const key of open.keys()) found.set(key, undefined);
    await answer(context, [...open.values()], found);
  }
}

async function answer(
  { rows, tables }: ReadingContext,
  questions: readonly Lookup[],
  found: Map<string, Row | undefined>,
): Promise<void> {
  const alike = new Map<string, { first: Lookup; keys: Row[] }>();
  for (const question of questions) {
    const group = alike.get(shapeOf(question)) ?? { first: question, keys: [] };
    group.keys.push(question.by);
    alike.set(shapeOf(question), group);
  }
  for (const { first, keys } of alike.values()) {
    const table = tables.get(first.table.name) ?? first.table;
    const by = Object.keys(first.by);
    for (const row of await rows.select(table, by, keys)) {
      const key = shapeOf(first) + keyOf(by, row);
      const other = found.get(key);
      found.set(key, other ? agreed(other, row) : row);
    }
  }
}

/** When several rows match, a field has an answer only if they agree on it. None is guessed. */
function agreed(a: Row, b: Row): Row {
  return Object.fromEntries(Object.entries(a).filter(([name, value]) => b[name] === value));
}

function shapeOf({ table, by }: Lookup): string {
  return `${table.name}(${Object.keys(by)})`;
}

function nameOf(question: Lookup): string {
  return shapeOf(question) + keyOf(Object.keys(question.by), question.by);
}
