import type { StepOptions, Value } from '../definition.ts';
import type { Json } from '../tables.ts';
import { compileDateFormat, compileTimezone, formatParsedDate } from '../values/dates.ts';
import {
  canonicalDecimal,
  type Decimal,
  divide,
  multiply,
  parseDecimal,
} from '../values/decimal.ts';
import { decimalOf, textOf } from '../values/scalars.ts';
import { isBlank } from '../values/text.ts';
import { findUnit, type MeasureUnit, unitSymbols } from '../values/units.ts';
import { show, ValueError } from '../values/value-error.ts';
import { eachFilled } from './each.ts';
import { type Scope, type Transform, within } from './scope.ts';

const NUMBER_FORMAT = /^1([,.'’ ]?)234([,.])56$/;

export function combine(
  operation: (a: Decimal, b: Decimal) => Decimal,
  operand: number | Value,
  scope: Scope,
): Transform {
  const read = scope.compileValue(
    typeof operand === 'number' ? { value: operand } : operand,
    'one',
    scope,
  );
  return eachFilled((value, cursor) => {
    const own = decimalOf(value);
    const other = read(cursor) ?? null;
    return canonicalDecimal(
      other === null || isBlank(other) ? own : operation(own, decimalOf(other)),
    );
  });
}

export function multiplyBy(step: StepOptions['multiply'], { site }: Scope): Transform | undefined {
  const factor = parseDecimal(step.multiply);
  if (!factor) return site.error(`The factor ${show(step.multiply)} is not a decimal.`);
  return eachFilled((value) => canonicalDecimal(multiply(decimalOf(value), factor)));
}

export function divideBy(step: StepOptions['divide'], { site }: Scope): Transform | undefined {
  const divisor = parseDecimal(step.divide);
  if (!divisor) return site.error(`The divisor ${show(step.divide)} is not a decimal.`);
  if (divisor.units === 0n) return site.error('Nothing can be divided by 0. Correct the divisor.');
  return eachFilled((value) => canonicalDecimal(divide(decimalOf(value), divisor)));
}

export function convert(step: StepOptions['convert'], scope: Scope): Transform | undefined {
  const { from, to } = step.convert;
  const target = findUnit(to);
  if (!target) return scope.site.error(`Unknown unit ${show(to)}. Use one of: ${unitSymbols()}.`);

  const advice = `Use one of: ${unitSymbols(target.quantity)}.`;
  // A store names the same unit nearly every time.
  let latest: { name: Json | undefined; unit?: MeasureUnit | undefined } = { name: undefined };
  const unitOf = (name: Json | undefined): MeasureUnit | undefined => {
    if (name !== latest.name)
      latest = { name, unit: typeof name === 'string' ? findUnit(name) : undefined };
    return latest.unit?.quantity === target.quantity ? latest.unit : undefined;
  };
  if (typeof from === 'string' && !unitOf(from)) {
    return scope.site.error(
      `${show(from)} is not a unit of ${target.quantity}. ${advice} ` +
        'To read the unit from the response, write { source: PATH }.',
    );
  }
  const named = typeof from === 'string' ? { value: from } : from;
  const readUnit = scope.compileValue(named, 'one', within(scope, 'from'));
  const what = named.parameter ? `the parameter ${named.parameter}` : 'its unit';

  return eachFilled((value, cursor) => {
    const { origin } = cursor;
    const amount = decimalOf(value);
    const name = readUnit(cursor);
    const unit = unitOf(name);
    if (unit) return canonicalDecimal(divide(multiply(amount, unit.size), target.size));
    cursor.origin = origin;
    const fault = name === undefined ? 'is absent' : `is ${show(name)}`;
    throw new ValueError(value, `cannot be converted to ${to}: ${what} ${fault}. ${advice}`);
  });
}

export function numberFormat(
  { numberFormat: format }: StepOptions['numberFormat'],
  { site }: Scope,
): Transform | undefined {
  const [, group, point] = NUMBER_FORMAT.exec(format) ?? [];
  if (group === undefined || point === undefined || group === point) {
    return site.error(
      `The numberFormat ${show(format)} must be 1234.56 as the source writes it: '1.234,56', say.`,
    );
  }
  const separator = group === ' ' ? String.raw`\s` : `[${group}]`;
  const whole = String.raw`\d+|[1-9]\d{0,2}(?:${separator}\d{3})+`;
  const pattern = new RegExp(String.raw`^([+-]?)(${whole})(?:[${point}](\d+))?$`);

  return eachFilled((value) => {
    if (typeof value === 'number') return value;
    const [, sign, digits, fraction = '0'] = pattern.exec(textOf(value).trim()) ?? [];
    if (digits)
      return canonicalDecimal(decimalOf(`${sign}${digits.replace(/\D/g, '')}.${fraction}`));
    throw new ValueError(value, `is not a number written as ${format}. Correct it at its source.`);
  });
}

export function dateFormat(
  { dateFormat: format, timezone }: StepOptions['dateFormat'],
  { site }: Scope,
): Transform | undefined {
  const parse = compileDateFormat(format);
  if (!parse) {
    return site.error(
      `The dateFormat ${show(format)} must have YYYY, MM and DD once each, and A if it has hh; ` +
        'or be iso, unix or unixMs. Minutes are mm.',
    );
  }
  let inZone: ReturnType<typeof compileTimezone> | undefined;
  try {
    inZone = timezone === undefined ? undefined : compileTimezone(timezone);
  } catch {
    return site.error(`Unknown timezone ${show(timezone)}. Use a name such as Europe/Berlin.`);
  }

  return eachFilled((value) => {
    const text = textOf(value).trim();
    const parsed = parse(text);
    if (parsed) return formatParsedDate(inZone ? inZone(parsed, text) : parsed);
    throw new ValueError(value, `is not a date written as ${format}. Correct it at its source.`);
  });
}
