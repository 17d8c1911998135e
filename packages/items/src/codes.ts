// The codes that an item or a variant could take, best first.
import {
  DEFAULT_CODE_LENGTH,
  type KeyCandidate,
  type MappedRecord,
  type Problem,
} from '@shelfsync/mapping';
import { fits } from '@shelfsync/sync';
import { ASSIGNED_FIELDS } from '@shelfsync/tables';

const SEPARATORS = /^[\s_./:|-]+/;

/** The record's candidates that fit its key field. A code is never cut. */
export function usable(record: MappedRecord): KeyCandidate[] {
  const length = keyLength(record);
  return record.candidates.filter(({ value }) => fits(value, length));
}

/** A variant's SKU, and then that SKU less its item's no or SKU: `TEE-RED-L` offers `RED-L`. */
export function* variantCodes(
  variant: MappedRecord,
  prefixes: readonly string[],
): Generator<KeyCandidate> {
  yield* usable(variant);
  for (const candidate of variant.candidates) {
    const prefix = prefixes.find((text) => candidate.value.startsWith(text));
    const value = prefix && candidate.value.slice(prefix.length).replace(SEPARATORS, '');
    if (value && fits(value, keyLength(variant))) yield { ...candidate, value };
  }
}

/**
 * A readable code made from an external id, such as `WEB-4711` or `V4712`. Where the field is too
 * short the label gives way first, and then the id's leading digits, which ids tend to share.
 */
export function derivedCode(record: MappedRecord, label: string, id: string, attempt = 1): string {
  const suffix = attempt > 1 ? `-${attempt}` : '';
  const room = keyLength(record) - suffix.length;
  const tail = room > 1 ? readable(id).slice(1 - room) : '';
  return readable(label).slice(0, Math.max(0, room - tail.length)) + tail + suffix;
}

/** Why a record without an external id to derive a code from has no key. */
export function keyProblem(record: MappedRecord): Problem {
  const { table, elements, source, sequence } = record.node;
  const name = ASSIGNED_FIELDS[table.name];
  const [candidate] = record.candidates;
  const element = elements.find((row) =>
    candidate ? row.sequence === candidate.sequence : row.field === name,
  );
  let fault = `${table.name}.${name} is blank`;
  if (candidate) {
    const why =
      usable(record).length > 0 ? 'is taken' : `is longer than ${keyLength(record)} characters`;
    fault = `${JSON.stringify(candidate.value)} ${why}, so it cannot be ${table.name}.${name}`;
  }
  return {
    path: record.path,
    source: element?.sources[0] ?? source,
    sequence: element?.sequence ?? sequence,
    value: candidate?.value ?? null,
    reason: `${fault}. Correct it in the store, or map ${table.name}_extension.external_id, from which a code can be derived.`,
  };
}

function keyLength({ node: { table } }: MappedRecord): number {
  const field = table.fields.find(({ name }) => name === ASSIGNED_FIELDS[table.name]);
  return field?.length ?? DEFAULT_CODE_LENGTH;
}

function readable(text: string): string {
  return text.toUpperCase().replace(/[^A-Z0-9]+/g, '-');
}
