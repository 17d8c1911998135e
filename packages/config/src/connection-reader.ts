import { resolve } from 'node:path';
import type { AnyConnector } from '@shelfsync/connector-kit';
import { didYouMean, type Json } from '@shelfsync/mapping';
import { type DeclaredStream, declaredStreams } from '@shelfsync/sync';
import type { z } from 'zod';
import type { ConnectionConfig, ListedConnection, StreamConfig } from './config.ts';
import { BUILT_IN_CONNECTORS } from './connectors.ts';
import type { Plugins } from './plugins.ts';
import type { KeyPath, Problems } from './problems.ts';
import { cronProblem, type Schedule } from './schedule.ts';
import { connectionSchema, LATER_KEYS, webhooksSchema } from './schema.ts';
import { hasKeys, type Keys, pickKeys, valueAt } from './tree.ts';
import { Validator } from './validate.ts';

interface ReaderOptions {
  readonly folder: string;
  readonly timezone: string;
  readonly problems: Problems;
}

/** Reads the entries under `connections`. Each method returns `undefined` after a problem. */
export class ConnectionReader {
  readonly #options: ReaderOptions;
  readonly #engine = new Validator(connectionSchema);
  readonly #listing = new Validator(
    connectionSchema.pick({ connector: true, schedule: true, timezone: true }),
  );
  readonly #settings = new Map<AnyConnector, Validator<unknown>>();

  constructor(options: ReaderOptions) {
    this.#options = options;
  }

  /** Reads only what needs no connector, and so no credential. */
  list(name: string, tree: unknown): ListedConnection | undefined {
    const { problems } = this.#options;
    const at = ['connections', name];
    if (!/^[^\s\p{C}-](\P{C}*[^\s\p{C}])?$/u.test(name)) {
      problems.add(at, 'needs a name that is not blank, and starts with no space or dash');
    }
    if (!hasKeys(tree)) {
      problems.add(at, 'must be keys with values, such as "connector: shopify", indented under it');
      return undefined;
    }
    const own = pickKeys(tree, (key) => this.#listing.keys.includes(key));
    const keys = this.#listing.parse(own, at, problems);
    if (!keys) return undefined;
    // `read` reports what is wrong here, once it knows that the key is not the connector's own.
    const streamSchedules = Object.entries(hasKeys(tree.streams) ? tree.streams : {}).flatMap(
      ([stream, written]) => {
        const schedule = valueAt(written, ['schedule']);
        if (typeof schedule !== 'string' || cronProblem(schedule)) return [];
        return [[stream, this.#scheduleOf({ ...keys, schedule })]];
      },
    );
    return {
      name,
      connector: keys.connector.toLowerCase(),
      schedule: this.#scheduleOf(keys),
      streamSchedules: Object.fromEntries(streamSchedules),
    };
  }

  async read(name: string, tree: unknown, plugins: Plugins): Promise<ConnectionConfig | undefined> {
    if (!hasKeys(tree)) return undefined;
    const { folder, problems } = this.#options;
    const at = ['connections', name];
    const connector = await this.#findConnector(tree.connector, [...at, 'connector'], plugins);
    const taken = connector
      ? this.#validatorOf(connector).keys.filter((key) => LATER_KEYS.includes(key))
      : [];
    const own = pickKeys(tree, (key) => this.#engine.keys.includes(key) && !taken.includes(key));
    // A connector with webhooks may keep settings of its own beside the secret.
    const mayShare = !connector || (connector.webhooks && taken.includes('webhooks'));
    const shared =
      mayShare && hasKeys(tree.webhooks)
        ? { webhooks: pickKeys(tree.webhooks, (key) => key in webhooksSchema.shape) }
        : {};
    const keys = this.#engine.parse({ ...own, ...shared }, at, problems);
    const settings = connector && this.#readSettings(connector, tree, at);
    if (!keys || !connector || settings === undefined) return undefined;
    if (keys.webhooks && !connector.webhooks) {
      problems.add([...at, 'webhooks'], `does not apply: ${connector.name} has no webhooks`);
    }
    return {
      name,
      connector,
      settings,
      baseUrl: keys.baseUrl,
      mappingFile: keys.mapping && resolve(folder, keys.mapping),
      parameters: keys.parameters as Record<string, Json>,
      schedule: this.#scheduleOf(keys),
      timeoutMs: keys.timeout,
      pageSize: keys.pageSize,
      parallelCalls: keys.parallelCalls,
      retry: { attempts: keys.retry.attempts, maxDelayMs: keys.retry.maxDelay },
      fullEveryMs: keys.fullEvery,
      overlapMs: keys.overlap,
      renamedFrom: keys.renamedFrom,
      layout: keys.layout,
      reuseKeys: keys.reuseKeys,
      streams: this.#readStreams(keys, declaredStreams(connector, settings), [...at, 'streams']),
      webhooks: keys.webhooks && { secrets: [keys.webhooks.secret].flat() },
    };
  }

  #readStreams(
    keys: z.output<typeof connectionSchema>,
    declared: readonly DeclaredStream[],
    at: KeyPath,
  ): Record<string, StreamConfig> {
    const { folder, problems } = this.#options;
    const names = declared.map(({ name }) => name);
    const streams: Record<string, StreamConfig> = {};
    for (const [name, written] of Object.entries(keys.streams)) {
      const stream = declared.find((it) => it.name === name);
      if (!stream) {
        const hint = didYouMean(name, names) ?? `It has: ${names.join(', ') || 'none'}.`;
        problems.add([...at, name], `is not a stream of this connection. ${hint}`);
      } else if (written === false) {
        if (!stream.optional) problems.add([...at, name], 'is always on, and cannot be false');
      } else {
        const own = written === true || written === null ? {} : written;
        if (own.since && stream.historyDays === undefined) {
          problems.add([...at, name, 'since'], 'does not apply: this stream reads every record');
        }
        streams[name] = {
          mappingFile: own.mapping && resolve(folder, own.mapping),
          schedule: this.#scheduleOf({ ...keys, schedule: own.schedule }),
          fullEveryMs: own.fullEvery,
          overlapMs: own.overlap,
          since: own.since,
          personalData: own.personalData,
          openEveryMs: own.openEvery,
        };
      }
    }
    return streams;
  }

  #scheduleOf({
    schedule,
    timezone,
  }: {
    schedule?: string;
    timezone?: string;
  }): Schedule | undefined {
    return schedule ? { cron: schedule, timezone: timezone ?? this.#options.timezone } : undefined;
  }

  async #findConnector(
    written: unknown,
    at: KeyPath,
    plugins: Plugins,
  ): Promise<AnyConnector | undefined> {
    if (typeof written !== 'string') return undefined;
    const name = written.toLowerCase();
    const builtIn = new Map(Object.entries(BUILT_IN_CONNECTORS));
    // A plugin comes first, so that a built-in connector added later cannot replace a user's.
    const connector = plugins.connectors.get(name) ?? (await builtIn.get(name)?.());
    if (connector || !plugins.complete) return connector;

    const known = [...new Set([...builtIn.keys(), ...plugins.connectors.keys()])];
    const hint = didYouMean(name, known) ?? 'Others are loaded through plugins.';
    this.#options.problems.add(at, `must be one of ${known.join(', ')}. ${hint}`);
    return undefined;
  }

  #validatorOf(connector: AnyConnector): Validator<unknown> {
    const validator = this.#settings.get(connector) ?? new Validator(connector.settings);
    this.#settings.set(connector, validator);
    return validator;
  }

  #readSettings(connector: AnyConnector, tree: Keys, at: KeyPath): unknown {
    const validator = this.#validatorOf(connector);
    const engineKeys = this.#engine.keys;
    const own = pickKeys(tree, (key) => validator.keys.includes(key) || !engineKeys.includes(key));
    return validator.parse(own, at, this.#options.problems, engineKeys);
  }
}
