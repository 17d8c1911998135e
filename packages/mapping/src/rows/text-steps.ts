import type { StepOptions } from '../definition.ts';
import type { Cursor } from '../document/cursor.ts';
import type { Json } from '../tables.ts';
import { maxLength, toCode } from '../values/field-types.ts';
import { textOf } from '../values/scalars.ts';
import { cleanText, isBlank, truncate } from '../values/text.ts';
import { ValueError } from '../values/value-error.ts';
import { each, eachText } from './each.ts';
import { compilePattern, type Scope, type Transform } from './scope.ts';
import { compileTemplate } from './template.ts';

const LISTED_VALUES = 8;

/** Cuts the text as it will be stored, since upper-casing can lengthen it: ß is SS. */
export function truncateToField({ field }: Scope): Transform {
  const length = field && maxLength(field);
  if (length === undefined) return eachText((text) => text);
  const prepare = field?.type === 'code' ? toCode : cleanText;
  return eachText((text) => truncate(prepare(text), length));
}

export function split({ split: separator }: StepOptions['split']): Transform {
  return (value) => {
    if (value === undefined || value === null) return value;
    const text = textOf(value);
    return text === '' ? [] : text.split(separator);
  };
}

export function replacePattern(step: StepOptions['replacePattern'], scope: Scope): Transform {
  const pattern = compilePattern(step.replacePattern, 'g', scope);
  return eachText((text) => text.replace(pattern, step.with));
}

export function extract(step: StepOptions['extract'], scope: Scope): Transform {
  const pattern = compilePattern(step.extract, '', scope);
  return eachText((text) => {
    const match = pattern.exec(text);
    return match && (match[match.length > 1 ? 1 : 0] ?? null);
  });
}

/** Runs something that reads `.` as the value so far. */
function withValue<Result>(value: Json, cursor: Cursor, run: (cursor: Cursor) => Result): Result {
  const outer = cursor.value;
  cursor.value = value;
  const result = run(cursor);
  cursor.value = outer;
  return result;
}

export function template(step: StepOptions['template'], scope: Scope): Transform {
  const fill = compileTemplate(step.template, { ...scope, onValue: true });
  return each((value, cursor) => (isBlank(value) ? value : withValue(value, cursor, fill)));
}

export function keepIf(step: StepOptions['keepIf'], scope: Scope): Transform {
  const passes = scope.compileCondition(step.keepIf, { ...scope, onValue: true });
  return each((value, cursor) => (withValue(value, cursor, passes) ? value : null));
}

export function valueTable(step: StepOptions['valueTable']): Transform {
  const table = new Map(Object.entries(step.valueTable));
  const listed = [...table.keys()].slice(0, LISTED_VALUES).join(', ');
  const more = table.size > LISTED_VALUES ? ', …' : '';
  return each((value) => {
    const found = table.get(value === null ? '' : textOf(value));
    if (found !== undefined) return found;
    if (step.otherwise !== undefined) return step.otherwise;
    if (isBlank(value)) return null;
    throw new ValueError(
      value,
      `is not in the row's valueTable (${listed}${more}). Add it, or give the step an otherwise.`,
    );
  });
}
