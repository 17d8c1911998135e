import type { BoundElement } from '../check/tree.ts';
import type { Cursor } from '../document/cursor.ts';
import type { KeyCandidate, MappedRecord, Origin, Problem, Relation, RowId } from '../records.ts';
import type { Field, Json, Row } from '../tables.ts';
import { type Converter, converterFor, toCode, toText } from '../values/field-types.ts';
import { cleanJson } from '../values/text.ts';
import { ValueError } from '../values/value-error.ts';
import { setKey } from './list-steps.ts';
import { type Evaluate, rowIdOf, type Scope } from './scope.ts';
import { compileAlternatives, compileValue, isUsable } from './value.ts';

/** A record that is still being filled. */
export interface OpenRecord extends MappedRecord {
  readonly relations: Relation[];
  readonly candidates: KeyCandidate[];
  readonly origins: Origin[] | undefined;
}

/** Fills one field of a record, or adds a problem. */
export type Fill = (cursor: Cursor, record: OpenRecord, problems: Problem[]) => void;

/** One possible source of a field's value. */
interface Alternative {
  readonly id: RowId;
  readonly link: boolean;
  readonly evaluate: Evaluate;
}

export interface FieldRules {
  readonly isAssigned: boolean;
  /** Blank is a problem, as the field is part of the key. */
  readonly isKey: boolean;
}

/** The problem of the value that the cursor has just read. */
export function problemAt(
  cursor: Cursor,
  depth: number,
  { sequence, file }: RowId,
  error: unknown,
): Problem {
  if (!(error instanceof ValueError)) throw error;
  const source = typeof cursor.origin === 'object' ? cursor.origin : undefined;
  return {
    path: cursor.placeOf(source ?? { depth, rest: '' }),
    ...(source && { source: source.path }),
    sequence,
    ...(file !== undefined && { file }),
    ...(error.value !== undefined && { value: error.value }),
    reason: error.message,
  };
}

function originOf(cursor: Cursor): string {
  const { origin = 'static value' } = cursor;
  return typeof origin === 'string' ? origin : cursor.placeOf(origin);
}

function missing(value: Json | undefined, rule: string): ValueError {
  const problem = 'but is empty. Correct it at its source, or give the row a default.';
  return new ValueError(value, problem, `${rule},`);
}

/** `elements` are all those that fill one field, in sequence order. */
export function compileField(
  field: Field,
  elements: readonly BoundElement[],
  rules: FieldRules,
  nodeScope: Scope,
): Fill {
  const scopeOf = ({ site }: BoundElement): Scope => ({ ...nodeScope, site, field });
  const depth = nodeScope.nodePath.length;
  const isRequired = (some: readonly BoundElement[]): boolean =>
    some.some(({ row }) => row.required);
  const alternativesOf = (some: readonly BoundElement[]): Alternative[] =>
    some.flatMap((element) => {
      const { row } = element;
      const evaluates = rules.isAssigned
        ? compileAlternatives(row, scopeOf(element))
        : [compileValue(row, field.type === 'json' ? 'json' : 'one', scopeOf(element))];
      const link = row.link ?? true;
      return evaluates.map((evaluate) => ({ id: rowIdOf(element, nodeScope), link, evaluate }));
    });

  const required = isRequired(elements) ? `${field.name} is required` : undefined;
  if (rules.isAssigned) return listCandidates(field, alternativesOf(elements), required, depth);

  const keys = [...new Set(elements.map(({ row }) => row.key))];
  if (keys.includes(undefined)) {
    const convert = converterFor(field);
    const rule = rules.isKey ? `${field.name} is part of the key` : required;
    const alternatives = alternativesOf(elements);
    if (alternatives.length === 1 && !rule)
      return copy(field.name, alternatives[0] as Alternative, convert, depth);
    return choose({ field: field.name }, alternatives, rule, depth, (value, values) => {
      const converted = value === null ? null : convert(value);
      if (rule && !isUsable(converted)) throw missing(value, rule);
      values[field.name] = converted;
    });
  }

  const parts = (keys as string[]).map((key) => {
    const own = elements.filter(({ row }) => row.key === key);
    const rule = isRequired(own) ? `${field.name}.${key} is required` : undefined;
    return choose({ field: field.name, key }, alternativesOf(own), rule, depth, (value, values) => {
      values[field.name] ??= {};
      setKey(values[field.name] as Record<string, Json>, key, cleanJson(value));
    });
  });
  return (cursor, record, problems) => {
    for (const part of parts) part(cursor, record, problems);
  };
}

/** A fast path of `choose` for most fields: one Element, and no rule. */
function copy(
  field: string,
  { id, evaluate }: Alternative,
  convert: Converter,
  depth: number,
): Fill {
  return (cursor, { values, origins }, problems) => {
    try {
      const value = evaluate(cursor);
      if (value === undefined) return;
      values[field] = value === null ? null : convert(value);
      origins?.push({ field, ...id, from: originOf(cursor) });
    } catch (error) {
      problems.push(problemAt(cursor, depth, id, error));
    }
  };
}

/** Stores the first usable value, or else the first that is not absent. */
function choose(
  target: Pick<Origin, 'field' | 'key'>,
  alternatives: readonly Alternative[],
  rule: string | undefined,
  depth: number,
  store: (value: Json, values: Row) => void,
): Fill {
  const [first, ...others] = alternatives as [Alternative, ...Alternative[]];
  return (cursor, { values, origins }, problems) => {
    let { id } = first;
    try {
      let value = first.evaluate(cursor);
      for (const alternative of others) {
        if (isUsable(value)) break;
        const [origin, earlier] = [cursor.origin, id];
        id = alternative.id;
        const next = alternative.evaluate(cursor);
        if (isUsable(next) || (value === undefined && next !== undefined)) value = next;
        else [cursor.origin, id] = [origin, earlier];
      }
      if (rule && !isUsable(value)) throw missing(value, rule);
      if (value === undefined) return;
      store(value, values);
      origins?.push({ ...target, ...id, from: originOf(cursor) });
    } catch (error) {
      problems.push(problemAt(cursor, depth, id, error));
    }
  };
}

function listCandidates(
  field: Field,
  alternatives: readonly Alternative[],
  rule: string | undefined,
  depth: number,
): Fill {
  const read = field.type === 'code' ? toCode : toText;
  return (cursor, { candidates, origins }, problems) => {
    let id: RowId = { sequence: 0 };
    try {
      for (const alternative of alternatives) {
        id = alternative.id;
        const value = read(alternative.evaluate(cursor) ?? '');
        if (!isUsable(value)) continue;
        candidates.push({ value, link: alternative.link, sequence: id.sequence });
        origins?.push({ field: field.name, ...id, from: originOf(cursor) });
      }
      if (rule && candidates.length === 0) throw missing(undefined, rule);
    } catch (error) {
      problems.push(problemAt(cursor, depth, id, error));
    }
  };
}
