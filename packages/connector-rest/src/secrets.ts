import type { FunctionSettings } from './function-schema.ts';
import type { Settings } from './settings.ts';

/** Names under which a credential is plainly being sent, although `auth` is the place for it. */
const SECRET_NAME =
  /^(cookie|key|(.*[-_])?authorization)$|(token|secret|password|(api|access|auth|subscription)[-_]?key)$/i;

interface FixedValue {
  readonly name: unknown;
  readonly value: unknown;
  readonly isSecret: boolean;
}

/** The values that are the same in every call of a function. */
export function fixedValuesOf({ headers }: Settings, fn: FunctionSettings): FixedValue[] {
  const named = [headers, fn.headers, fn.query].flatMap((values) => Object.entries(values ?? {}));
  return [
    ...named.map(([name, value]) => ({ name, value, isSecret: SECRET_NAME.test(name) })),
    ...fn.variables.flatMap(({ name, value, secret }) => {
      const isSecret = secret ?? (typeof name === 'string' && SECRET_NAME.test(name));
      return value === undefined ? [] : { name, value, isSecret };
    }),
  ];
}

export function secretsOf(settings: Settings): string[] {
  return Object.values(settings.functions)
    .flatMap((fn) => fixedValuesOf(settings, fn))
    .filter(({ isSecret }) => isSecret)
    .map(({ value }) => String(value).replace(/^(Bearer|Basic|Token) +/i, ''));
}
