import { isSecretName } from '@shelfsync/http';
import type { Subject } from './subject.ts';

type Options = Subject['options'];
type Settings = Options['settings'];

export interface MarkedSettings {
  readonly settings: Settings;
  /** The value of each secret setting, by a name such as `auth.token`. */
  readonly secrets: ReadonlyMap<string, string>;
}

/** A shorter value could be in the store's data by chance. */
const MIN_SECRET_LENGTH = 8;

/** Gives each secret setting a unique value, so that a leak can be found. */
export function markSecrets(options: Options): MarkedSettings {
  const { connector, prepared } = options;
  let { settings } = options;
  const secrets = new Map<string, string>();

  for (const [index, [path, given]] of textsIn(settings).entries()) {
    const marked = `${given}c0ffee${index}5ec7e7`;
    const changed = withValue(settings, path, marked);
    const fits = prepared !== undefined || connector.settings.safeParse(changed).success;
    // A schema may insist on a key's length. Then the given value is used.
    if (!fits && given.length < MIN_SECRET_LENGTH) continue;
    const [candidate, value] = fits ? [changed, marked] : [settings, given];
    if (!isSecret({ ...options, settings: candidate }, path.at(-1) ?? '', value)) continue;
    settings = candidate;
    secrets.set(path.join('.'), value);
  }
  return { settings, secrets };
}

/** Also checks the name, because undeclared secrets are the ones most likely to leak. */
function isSecret(
  { connector, settings, prepared }: Options,
  name: string,
  value: string,
): boolean {
  if (isSecretName(name) || connector.secrets?.includes(name)) return true;
  const { auth = {}, secrets = [] } = connector.api(
    prepared ? settings : connector.settings.parse(settings),
  );
  const credentials = Object.entries<unknown>(auth).filter(([key]) => isSecretName(key));
  return JSON.stringify([credentials, secrets]).includes(value);
}

/** The string settings, including those one level down, as in `auth` and `headers`. */
function textsIn(settings: object, above: readonly string[] = []): [string[], string][] {
  return Object.entries(settings).flatMap(([key, value]): [string[], string][] => {
    if (typeof value === 'string') return [[[...above, key], value]];
    const isGroup = above.length === 0 && value?.constructor === Object;
    return isGroup ? textsIn(value, [key]) : [];
  });
}

function withValue(settings: Settings, [key = '', ...rest]: string[], value: string): Settings {
  const inner = rest.length > 0 ? withValue(settings[key] as Settings, rest, value) : value;
  return { ...settings, [key]: inner };
}
