import { isSecretName } from '@shelfsync/connector-kit';
import type { FunctionSettings } from './function-schema.ts';
import type { Settings } from './settings.ts';

interface FixedValue {
  readonly name: unknown;
  readonly value: unknown;
  readonly isSecret: boolean;
}

/** The values that are the same in every call of a function. */
export function fixedValuesOf({ headers }: Settings, fn: FunctionSettings): FixedValue[] {
  const named = [headers, fn.headers, fn.query].flatMap((values) => Object.entries(values ?? {}));
  return [
    ...named.map(([name, value]) => ({ name, value, isSecret: isSecretName(name) })),
    ...fn.variables.flatMap(({ name, value, secret }) => {
      const isSecret = secret ?? (typeof name === 'string' && isSecretName(name));
      return value === undefined ? [] : { name, value, isSecret };
    }),
  ];
}

export function secretsOf(settings: Settings): string[] {
  return Object.values(settings.functions)
    .flatMap((fn) => fixedValuesOf(settings, fn))
    .filter(({ isSecret }) => isSecret)
    .map(({ value }) => String(value));
}
