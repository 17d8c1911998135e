import type { Condition, Operand, Value } from '../definition.ts';
import type { Cursor } from '../document/cursor.ts';
import { isObject } from '../document/shapes.ts';
import type { Json } from '../tables.ts';
import { compareNumbers, compareValues, isEqual } from '../values/order.ts';
import { textOf } from '../values/scalars.ts';
import { hasGs1CheckDigit, isBlank } from '../values/text.ts';
import { compilePattern, type Evaluate, type Scope, type Test, within } from './scope.ts';

type Check = (subject: Json | undefined, cursor: Cursor) => boolean;

const COMPARISONS = {
  lessThan: (order: number) => order < 0,
  atMost: (order: number) => order <= 0,
  greaterThan: (order: number) => order > 0,
  atLeast: (order: number) => order >= 0,
};

export function compileCondition(condition: Condition, scope: Scope): Test {
  const nested = (key: 'all' | 'any'): Test[] =>
    (condition[key] ?? []).map((each, index) => compileCondition(each, within(scope, key, index)));
  const tests = [...compileSubjectTest(condition, scope), ...nested('all')];
  if (condition.any) {
    const choices = nested('any');
    tests.push((cursor) => choices.some((choice) => choice(cursor)));
  }
  if (condition.not) {
    const denied = compileCondition(condition.not, within(scope, 'not'));
    tests.push((cursor) => !denied(cursor));
  }
  if (tests.length === 0) {
    scope.site.error('The condition tests nothing. Add a test such as equals, in or exists.');
  }
  return tests.length === 1 ? (tests[0] as Test) : (cursor) => tests.every((test) => test(cursor));
}

function compileSubjectTest(condition: Condition, scope: Scope): Test[] {
  const checks = compileChecks(condition, scope);
  const { source, parameter, transform, default: fallback } = condition;
  const isStated = source !== undefined || parameter !== undefined;
  if (checks.length === 0) {
    if (isStated && (condition.all || condition.any || condition.not)) {
      scope.site.error('Nothing tests this source. Move it inside all, any or not.');
    }
    return [];
  }
  const value: Value = { source: isStated ? source : '.', parameter, transform, default: fallback };
  const evaluate = scope.compileValue(value, 'one', scope);
  return [
    (cursor) => {
      const subject = evaluate(cursor);
      for (const check of checks) {
        if (!check(subject, cursor)) return false;
      }
      return true;
    },
  ];
}

function compileChecks(condition: Condition, scope: Scope): Check[] {
  const { equals, notEquals, in: among, notIn, exists, empty, matches, checkDigit } = condition;
  const checks: Check[] = [];
  if (exists !== undefined) {
    checks.push((subject) => (subject !== undefined && subject !== null) === exists);
  }
  if (empty !== undefined) checks.push((subject) => isEmpty(subject) === empty);
  if (equals !== undefined) checks.push(isAmong([equals], within(scope, 'equals')));
  if (among) checks.push(isAmong(among, scope));
  if (notEquals !== undefined) checks.push(not(isAmong([notEquals], within(scope, 'notEquals'))));
  if (notIn) checks.push(not(isAmong(notIn, scope)));
  if (matches !== undefined) {
    const pattern = compilePattern(matches, '', within(scope, 'matches'));
    checks.push(someText((text) => pattern.test(text)));
  }
  if (checkDigit) checks.push(someText(hasGs1CheckDigit));
  for (const [key, accepts] of Object.entries(COMPARISONS)) {
    const bound = condition[key as keyof typeof COMPARISONS];
    if (bound !== undefined) checks.push(isWithin(bound, accepts, within(scope, key)));
  }
  return checks;
}

function isEmpty(subject: Json | undefined): boolean {
  if (Array.isArray(subject)) return subject.every(isBlank);
  return isObject(subject) ? Object.keys(subject).length === 0 : isBlank(subject);
}

function not(check: Check): Check {
  return (subject, cursor) => !check(subject, cursor);
}

function some(check: Check): Check {
  return (subject, cursor) => {
    if (!Array.isArray(subject)) return check(subject, cursor);
    for (const item of subject) {
      if (check(item, cursor)) return true;
    }
    return false;
  };
}

function someText(accepts: (text: string) => boolean): Check {
  return some((subject) => subject !== undefined && subject !== null && accepts(textOf(subject)));
}

function compileOperand(operand: Operand, scope: Scope): Evaluate {
  if (typeof operand !== 'object' || operand === null) return () => operand;
  return scope.compileValue(operand, 'one', scope);
}

function isAmong(operands: readonly Operand[], scope: Scope): Check {
  const choices = operands.map((operand) => compileOperand(operand, scope));
  return some((subject, cursor) => {
    for (const choice of choices) {
      if (isEqual(subject, choice(cursor))) return true;
    }
    return false;
  });
}

/** A numeric bound requires a number, so that "call us" is rejected instead of failing the test. */
function isWithin(bound: Operand, accepts: (order: number) => boolean, scope: Scope): Check {
  const evaluate = compileOperand(bound, scope);
  const compare = typeof bound === 'number' ? compareNumbers : compareValues;
  return some((subject, cursor) => {
    const limit = evaluate(cursor) ?? '';
    const actual = subject ?? '';
    return !isBlank(actual) && !isBlank(limit) && accepts(compare(actual, limit));
  });
}
