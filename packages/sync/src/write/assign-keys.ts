import { fillRelations, type MappedRecord, type Problem } from '@shelfsync/mapping';
import { setPersonalFields } from '../personal-data.ts';
import { type Batch, type BatchRules, isSound } from '../rules.ts';

/** A batch, with each of the table rules' part in it. */
export interface OpenBatch extends Batch {
  readonly rules: readonly BatchRules[];
}

/** Completes the key of every row, or gives its record a problem. */
export async function assignKeys(batch: OpenBatch): Promise<void> {
  const { rules, records } = batch;
  withholdPersonal(batch);
  for (const part of rules) await part.assignKeys();
  for (const { unit, assigned, problems } of records.filter(isSound)) {
    for (const row of unit.records) {
      fillRelations(row);
      Object.assign(row.values, assigned.get(row));
      const problem = incompleteKey(row) ?? overlongRelation(row);
      if (!problem) continue;
      // The rows that relate to this one would only repeat it.
      problems.push(problem);
      break;
    }
  }
}

/** A kept payload has lost its personal values, so it must not clear the stored ones. */
function withholdPersonal({ context: { personal }, origin, records }: Batch): void {
  if (!personal) return;
  const isStripped = personal.fields.length > 0 && (origin.saved || origin.at);
  if (personal.isStored && !isStripped) return;
  for (const { node, values } of records.flatMap(({ unit }) => unit.records)) {
    setPersonalFields(node.table, values, personal.isStored ? undefined : null);
  }
}

/** Lengths are in characters, some of which take two UTF-16 units. */
export function fits(text: string, length: number): boolean {
  return text.length <= length || [...text].length <= length;
}

function incompleteKey({ node, values, path }: MappedRecord): Problem | undefined {
  const { table } = node;
  const missing = table.key.find((name) => (values[name] ?? '') === '');
  if (missing === undefined) return undefined;
  return {
    path,
    source: node.source,
    sequence: node.sequence,
    reason: `${table.name}.${missing} is part of the key, and has no value. Map it, or filter out the elements that lack it.`,
  };
}

/** The mapping has measured its own values, but not those that were filled in since. */
function overlongRelation({ node, values, path, relations }: MappedRecord): Problem | undefined {
  for (const { field } of relations) {
    const value = values[field];
    const { length } = node.table.fields.find(({ name }) => name === field) ?? {};
    if (typeof value !== 'string' || length === undefined || fits(value, length)) continue;
    return {
      path,
      source: node.source,
      sequence: node.sequence,
      value,
      reason: `${JSON.stringify(value)} is longer than the ${length} characters of ${node.table.name}.${field}. Make the field as long as the one that it relates to.`,
    };
  }
  return undefined;
}
