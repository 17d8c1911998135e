import { isSecretName } from '@shelfsync/connector-kit';
import type { FunctionSettings } from './function-schema.ts';
import type { Settings } from './settings.ts';

interface FixedValue {
  readonly name: unknown;
  readonly value: unknown;
  readonly isSecret: boolean;
  /** Whether it is in the query or the body, and so may choose the fields that are read. */
  readonly isInput: boolean;
}

/** The values that are the same in every call of a function. */
export function fixedValuesOf({ headers }: Settings, fn: FunctionSettings): FixedValue[] {
  const named = (values: object = {}, isInput = false) =>
    Object.entries(values).map(([name, value]) => ({
      name,
      value,
      isSecret: isSecretName(name),
      isInput,
    }));
  return [
    ...named(headers),
    ...named(fn.headers),
    ...named(fn.query, true),
    ...named(typeof fn.graphql === 'object' ? fn.graphql.variables : {}, true),
    ...fn.variables.flatMap(({ name, value, secret, scope }) => {
      const isSecret = secret ?? (typeof name === 'string' && isSecretName(name));
      const isInput = scope === 'query' || scope === 'body';
      return value === undefined ? [] : { name, value, isSecret, isInput };
    }),
  ];
}

export function secretsOf(settings: Settings): string[] {
  return Object.values(settings.functions)
    .flatMap((fn) => fixedValuesOf(settings, fn))
    .filter(({ isSecret }) => isSecret)
    .map(({ value }) => String(value));
}
