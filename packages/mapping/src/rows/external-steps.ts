import { suggestChoice } from '../check/spelling.ts';
import { fieldOf } from '../check/table-registry.ts';
import type { StepOptions } from '../definition.ts';
import type { Json, Row } from '../tables.ts';
import { converterFor } from '../values/field-types.ts';
import { show, ValueError } from '../values/value-error.ts';
import { eachFilled } from './each.ts';
import type { Scope, Transform } from './scope.ts';

export function lookup(step: StepOptions['lookup'], scope: Scope): Transform | undefined {
  const { registry, options, site, usage } = scope;
  const table = registry.table(step.lookup, site);
  const by = table && fieldOf(table, step.by, site);
  const take = table && fieldOf(table, step.take, site);
  if (!table || !by || !take) return undefined;
  usage.lookups.add(table);

  // An external id means something only within its connection, which is part of the key.
  const provided: Row = Object.fromEntries(
    Object.entries(options.provided ?? {}).filter(([name]) => table.key.includes(name)),
  );
  const convert = converterFor({ ...by, length: Number.POSITIVE_INFINITY });
  return eachFilled((value, cursor) => {
    const question = { table, by: { ...provided, [by.name]: convert(value) }, take: take.name };
    const answer = cursor.options.lookup?.(question);
    if (answer !== undefined) return answer;
    if (step.otherwise !== undefined) return step.otherwise;
    throw new ValueError(
      value,
      `is the ${by.name} of no row in ${table.name}. ` +
        'Sync that table first, or give the lookup an otherwise.',
    );
  });
}

export function processor(step: StepOptions['processor'], scope: Scope): Transform | undefined {
  const { processor: name, options } = step;
  const { processors = {} } = scope.options;
  const run = Object.hasOwn(processors, name) ? processors[name] : undefined;
  if (!run) {
    const names = Object.keys(processors);
    const fix =
      names.length > 0
        ? suggestChoice(name, names)
        : 'List its module under plugins in the config.';
    return scope.site.error(`Unknown processor ${show(name)}. ${fix}`);
  }
  scope.usage.processed.push(scope.nodePath);
  const depth = scope.nodePath.length;

  return (value, { stack, options: { parameters = {} } }) => {
    try {
      return asJson(run(value, { element: stack[depth] ?? null, options, parameters }));
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      throw new ValueError(value, `failed in the processor ${name}: ${cause}`);
    }
  };
}

/** A processor is someone else's code, so its result is validated. */
function asJson(result: unknown): Json | undefined {
  if (result === undefined || typeof result === 'string') return result;
  if (result instanceof Promise) {
    result.catch(() => {});
    throw new TypeError('it returned a promise. A processor must not be async.');
  }
  const text = JSON.stringify(result, (_key, value: unknown) => {
    if (typeof value === 'bigint') return String(value);
    if (typeof value === 'function' || (typeof value === 'number' && !Number.isFinite(value))) {
      throw new TypeError(`it returned ${typeof value === 'number' ? value : 'a function'}.`);
    }
    return value;
  });
  return JSON.parse(text);
}
