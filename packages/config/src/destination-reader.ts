import type { Destination, DestinationType } from '@shelfsync/delivery';
import { didYouMean } from '@shelfsync/mapping';
import type { Profile } from '@shelfsync/tables';
import type { ListedDestination } from './config.ts';
import { BUILT_IN_DESTINATIONS } from './connectors.ts';
import type { Plugins } from './plugins.ts';
import type { KeyPath, Problems } from './problems.ts';
import { destinationSchema } from './schema.ts';
import { hasKeys, pickKeys, valueAt } from './tree.ts';
import { Validator } from './validate.ts';

interface ReaderOptions {
  readonly timezone: string;
  readonly profile: Profile;
  /** As they are written, by name. */
  readonly connections: ReadonlyMap<string, unknown>;
  readonly problems: Problems;
}

/** Reads the entries under `destinations`. Each method returns `undefined` after a problem. */
export class DestinationReader {
  readonly #options: ReaderOptions;
  readonly #engine = new Validator(destinationSchema);
  readonly #listing = new Validator(
    destinationSchema.pick({ type: true, schedule: true, timezone: true }),
  );

  constructor(options: ReaderOptions) {
    this.#options = options;
  }

  /** Reads only what needs no credential. */
  list(name: string, tree: unknown): ListedDestination | undefined {
    const { problems, connections } = this.#options;
    const at = ['destinations', name];
    if (!/^\w[\w.-]*$/.test(name)) problems.add(at, 'needs a name of letters, digits and dashes');
    if (connections.has(name)) problems.add(at, 'has the name of a connection. Rename one of them');
    if (!hasKeys(tree)) {
      problems.add(
        at,
        'must be keys with values, such as "type: business-central", indented under it',
      );
      return undefined;
    }
    const own = pickKeys(tree, (key) => this.#listing.keys.includes(key));
    const keys = this.#listing.parse(own, at, problems);
    if (!keys) return undefined;
    const { schedule: cron, timezone = this.#options.timezone } = keys;
    return { name, type: keys.type.toLowerCase(), schedule: cron ? { cron, timezone } : undefined };
  }

  async read(name: string, tree: unknown, plugins: Plugins): Promise<Destination | undefined> {
    if (!hasKeys(tree)) return undefined;
    const { problems, profile, timezone } = this.#options;
    const at = ['destinations', name];
    const engineKeys = this.#engine.keys;
    const keys = this.#engine.parse(
      pickKeys(tree, (key) => engineKeys.includes(key)),
      at,
      problems,
    );
    const type = await this.#findType(tree.type, [...at, 'type'], plugins);
    if (!type) return undefined;
    const validator = new Validator(type.settings);
    const own = pickKeys(tree, (key) => validator.keys.includes(key) || !engineKeys.includes(key));
    const settings = validator.parse(own, at, problems, engineKeys);
    if (!keys || settings === undefined) return undefined;
    return {
      name,
      type,
      settings,
      profile,
      baseUrl: keys.baseUrl,
      timezone: keys.timezone ?? timezone,
      timeoutMs: keys.timeout,
      retry: { attempts: keys.retry.attempts, maxDelayMs: keys.retry.maxDelay },
      ordersSince: this.#ordersSince(),
    };
  }

  /** A delivery loads no connection, so these are read as they are written. */
  #ordersSince(): Record<string, string> {
    const dates = [...this.#options.connections].flatMap(([name, keys]) => {
      const since = valueAt(keys, ['streams', 'orders', 'since']);
      const ms =
        typeof since === 'string' && /^\d{4}-/.test(since) ? Date.parse(since) : Number.NaN;
      return Number.isNaN(ms) ? [] : [[name, new Date(ms).toISOString()]];
    });
    return Object.fromEntries(dates);
  }

  async #findType(
    written: unknown,
    at: KeyPath,
    plugins: Plugins,
  ): Promise<DestinationType | undefined> {
    if (typeof written !== 'string') return undefined;
    const name = written.toLowerCase();
    const builtIn = new Map(Object.entries(BUILT_IN_DESTINATIONS));
    const type = plugins.destinations.get(name) ?? (await builtIn.get(name)?.());
    if (type || !plugins.complete) return type;

    const known = [...new Set([...builtIn.keys(), ...plugins.destinations.keys()])];
    const hint = didYouMean(name, known) ?? 'Others are loaded through plugins.';
    this.#options.problems.add(at, `must be one of ${known.join(', ')}. ${hint}`);
    return undefined;
  }
}
