import type { Step, StepOptions, Value } from '../definition.ts';
import { isAbsolute, resolvePath } from '../document/paths.ts';
import type { Shape } from '../document/read.ts';
import { add, canonicalDecimal, round, subtract } from '../values/decimal.ts';
import { converterFor } from '../values/field-types.ts';
import { createEntityDecoder, createHtmlToText } from '../values/html.ts';
import { decimalOf } from '../values/scalars.ts';
import { cleanText, truncate } from '../values/text.ts';
import { each, eachFilled, eachText } from './each.ts';
import { lookup, processor } from './external-steps.ts';
import * as lists from './list-steps.ts';
import * as numbers from './number-steps.ts';
import { type Scope, type Transform, within } from './scope.ts';
import * as texts from './text-steps.ts';

type Word = Extract<Step, string>;
type Name = keyof StepOptions;
/** Gives `undefined` once it has reported what is wrong with the step. */
type Compiler<Options> = (step: Options, scope: Scope) => Transform | undefined;

const TEXT_WORDS: Record<
  Exclude<Word, keyof typeof lists.LIST_WORDS>,
  (scope: Scope) => Transform
> = {
  trim: () => eachText((text) => text.trim()),
  upper: () => eachText((text) => text.toUpperCase()),
  lower: () => eachText((text) => text.toLowerCase()),
  htmlToText: () => eachText(createHtmlToText()),
  decodeEntities: () => eachText(createEntityDecoder()),
  truncate: texts.truncateToField,
};

const STEPS: { [Key in Name]: Compiler<StepOptions[Key]> } = {
  truncate: (step) => eachText((text) => truncate(cleanText(text), step.truncate)),
  split: texts.split,
  replace: (step) => eachText((text) => text.replaceAll(step.replace, () => step.with)),
  replacePattern: texts.replacePattern,
  extract: texts.extract,
  template: texts.template,
  valueTable: texts.valueTable,
  keepIf: texts.keepIf,
  convert: numbers.convert,
  add: (step, scope) => numbers.combine(add, step.add, scope),
  subtract: (step, scope) => numbers.combine(subtract, step.subtract, scope),
  multiply: numbers.multiplyBy,
  divide: numbers.divideBy,
  round: (step) => eachFilled((value) => canonicalDecimal(round(decimalOf(value), step.round))),
  numberFormat: numbers.numberFormat,
  dateFormat: numbers.dateFormat,
  as: (step) => {
    const convert = converterFor({ type: step.as });
    return each((value) => (value === null ? null : convert(value)));
  },
  lookup,
  processor,
  join: lists.join,
  where: lists.where,
  sortBy: lists.sortBy,
  pick: lists.pick,
  pickObject: lists.pickObject,
  toObject: lists.toObject,
};

const LIST_STEPS = new Set<string>([
  ...Object.keys(lists.LIST_WORDS),
  ...['join', 'where', 'sortBy', 'pick', 'pickObject', 'toObject'],
]);
/** These give no list of the items back. */
const REDUCERS = new Set<string>(['min', 'max', 'sum', 'count', 'join', 'toObject']);
/** After these, the items are still those of the list that the source names. */
const SAME_ITEMS = new Set<string>(['where', 'sortBy', 'list']);

export function stepName(step: Step): Word | Name {
  if (typeof step === 'string') return step;
  return Object.keys(step).find((key) => Object.hasOwn(STEPS, key)) as Name;
}

/** What a path must be read as, for the first step that cares. */
export function shapeBefore(steps: readonly Step[], wanted: Shape): Shape {
  for (const name of steps.map(stepName)) {
    if (name === 'split') return 'one';
    if (name === 'processor') return 'json';
    if (LIST_STEPS.has(name)) return 'list';
  }
  return wanted;
}

export function compileSteps({ source, transform = [] }: Value, scope: Scope): Transform[] {
  const steps = [transform].flat();
  let listPath = source === undefined ? undefined : pathOfList(source, scope);

  const transforms = steps.flatMap((step, index) => {
    const address = Array.isArray(transform) ? ['transform', index] : ['transform'];
    const compiled = compileStep(step, { ...within(scope, ...address), listPath });
    if (!SAME_ITEMS.has(stepName(step))) listPath = undefined;
    if (!compiled) return [];
    return stepName(step) === 'processor' ? [lists.withoutGaps, compiled] : [compiled];
  });
  const last = steps.map(stepName).findLast((name) => LIST_STEPS.has(name));
  return last && !REDUCERS.has(last) ? [...transforms, lists.withoutGaps] : transforms;
}

function pathOfList(source: string, { inItem, listPath, nodePath }: Scope): string[] | undefined {
  const base = inItem && !isAbsolute(source) ? listPath : nodePath;
  return base && resolvePath(source, base);
}

function compileStep(step: Step, scope: Scope): Transform | undefined {
  if (typeof step !== 'string') {
    const name = stepName(step) as Name;
    return (STEPS[name] as Compiler<typeof step>)(step, within(scope, name));
  }
  if (step in TEXT_WORDS) return TEXT_WORDS[step as keyof typeof TEXT_WORDS](scope);
  return lists.LIST_WORDS[step as keyof typeof lists.LIST_WORDS];
}
