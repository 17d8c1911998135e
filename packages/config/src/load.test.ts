// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are the config's own variables.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '@shelfsync/test-support/scratch-folder';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { type LoadOptions, loadConfig } from './load.ts';
import { ConfigError } from './problems.ts';
import { nextRun } from './schedule.ts';

type Files = Record<string, string | Buffer>;

function load(config: string | Buffer, options: LoadOptions = {}, files: Files = {}) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries({ ...files, 'config.yaml': config })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return loadConfig({ file: join(folder, 'config.yaml'), env: {}, ...options });
}

async function problemsOf(...args: Parameters<typeof load>) {
  const error = await load(...args).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ConfigError);
  return error.problems.map(({ line, key, message }) => `${line} ${key}: ${message}`);
}

const outlet = (...lines: string[]) =>
  ['connections:', '  outlet:', ...lines.map((line) => `    ${line}`), ''].join('\n');
const KEYS = ['connector: bigcommerce', 'storeHash: abc123', 'accessToken: token'];
const rest = (...lines: string[]) =>
  outlet('connector: rest', 'baseUrl: https://example.com/v1', ...lines);
const settingsOf = async (...args: Parameters<typeof load>) =>
  (await load(...args)).connections[0].settings;

test('fills in defaults, and resolves paths from the folder of the config', async () => {
  const config = await load(
    outlet(
      ...KEYS,
      'mapping: maps/a.yaml',
      'timeout: 500ms',
      'retry: { maxDelay: 2m }',
      'overlap:',
    ),
  );
  expect(config).toMatchObject({
    database: `file:${join(config.folder, 'shelfsync.db')}`,
    profile: 'default',
    history: { keepMs: 30 * 86_400_000, bodies: 'failed' },
  });
  expect(config.connections[0]).toMatchObject({
    mappingFile: join(config.folder, 'maps/a.yaml'),
    timeoutMs: 500,
    retry: { maxDelayMs: 120_000 },
    overlapMs: undefined,
  });
});

test('the first example of the manual loads', async () => {
  const manual = readFileSync(new URL('../../../docs/configuration.md', import.meta.url), 'utf8');
  const env = { SHOPIFY_TOKEN: 'a', BIGCOMMERCE_TOKEN: 'b' };
  const { connections } = await load(manual.split(/```(?:yaml)?/)[1], { env });
  expect(connections.map(({ connector }) => connector.name)).toEqual(['shopify', 'bigcommerce']);
});

test("a schedule runs in its own time zone, or else in the config's", async () => {
  const daily = [...KEYS, 'schedule: 0 6 * * *'];
  const next = async (text: string) =>
    nextRun((await load(text)).listed[0].schedule, new Date('2026-01-01T00:00Z'));
  expect(await next(outlet(...daily))).toEqual(new Date('2026-01-01T06:00Z'));
  const paris = 'timezone: Europe/Paris\n';
  expect(await next(paris + outlet(...daily))).toEqual(new Date('2026-01-01T05:00Z'));
  expect(await next(paris + outlet(...daily, 'timezone: America/New_York'))).toEqual(
    new Date('2026-01-01T11:00Z'),
  );
});

describe('files as people save them', () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  test.each([
    ['a byte-order mark', (text: string) => `\ufeff${text}`],
    ['UTF-16LE', utf16],
    ['UTF-16BE', (text: string) => utf16(text).swap16()],
    ['CRLF', (text: string) => text.replaceAll('\n', '\r\n')],
  ])('%s', async (_, save) => {
    const config = save(outlet(KEYS[0], KEYS[1], 'accessToken: ${TOKEN}'));
    expect(await settingsOf(config, {}, { '.env': save('TOKEN=sé\n') })).toEqual({
      storeHash: 'abc123',
      accessToken: 'sé',
    });
  });

  test('JSON indented with tabs', async () => {
    const a = { connector: 'bigcommerce', storeHash: 'x', accessToken: '${T}' };
    const json = JSON.stringify({ connections: { a } }, null, '\t');
    expect(await settingsOf(json, { env: { T: '"' } })).toEqual({
      storeHash: 'x',
      accessToken: '"',
    });
  });

  test('names and choices in another letter case', async () => {
    const config = await load(
      `profile: Business-Central\n${rest('auth: { type: APIKEY, key: Key, in: Query }', 'functions: {}')}`.replace(
        'rest',
        'REST',
      ),
    );
    expect(config.profile).toBe('business-central');
    expect(config.connections[0].settings).toMatchObject({
      auth: { type: 'apiKey', key: 'Key', in: 'query' },
    });
  });

  test.each(['012345', '1e5', '0x1F', '12345678901234567890', 'true', '12e999'])(
    'the text %s keeps its spelling',
    async (hash) => {
      const config = outlet(KEYS[0], `storeHash: ${hash}`, KEYS[2]);
      expect(await settingsOf(config)).toMatchObject({ storeHash: hash });
    },
  );

  test('so do a name and a parameter, unless that is a plain number', async () => {
    const config = outlet(...KEYS, 'parameters: { site: 007, rate: 1.50 }').replace('outlet', '01');
    expect((await load(config)).connections[0]).toMatchObject({
      name: '01',
      parameters: { site: '007', rate: 1.5 },
    });
  });

  test('connections can share keys through an anchor', async () => {
    const config = `${outlet(...KEYS).replace('outlet:', 'outlet: &shared')}  b: { <<: *shared, storeHash: 02 }`;
    expect((await load(config)).connections[1].settings).toEqual({
      storeHash: '02',
      accessToken: 'token',
    });
  });
});

describe('variables', () => {
  const withToken = (token: string) =>
    rest(`auth: { type: bearer, token: ${token} }`, 'functions: {}');

  test.each([
    ['${T}', 'a: #b ${U} $&'],
    ['x${U}y${U}', 'x0y0'],
    ['${NONE:-else}', 'else'],
    ['"$${T}"', '${T}'],
    ['${FROM_FILE}', 'file'],
  ])('%s gives %s', async (written, token) => {
    const env = { T: 'a: #b ${U} $&', U: '0', FROM_FILE: '' };
    const files = { '.env': 'U=1\nFROM_FILE=file' };
    expect(await settingsOf(withToken(written), { env }, files)).toMatchObject({ auth: { token } });
  });

  test('give a number where one is meant', async () => {
    expect(await load('concurrency: ${N}', { env: { N: '7' } })).toMatchObject({ concurrency: 7 });
  });

  const twoStores = `notify: \${HOOK}
${outlet(KEYS[0], 'storeHash: ${HASH}', 'accessToken: ${TOKEN}')}  other: { ${KEYS.join(', ')} }`;

  test('all that are missing are named', async () => {
    expect(await problemsOf(twoStores)).toEqual([
      expect.stringMatching(/^1 notify: HOOK is not set/),
      expect.stringMatching(/^5 connections.outlet.storeHash: HASH is not set/),
      expect.stringMatching(/^6 connections.outlet.accessToken: TOKEN is not set/),
    ]);
  });

  test('only those that will be used are needed', async () => {
    const one = await load(twoStores, { connections: ['other'], without: ['worker'] });
    expect(one.connections.map(({ name }) => name)).toEqual(['other']);
    expect(one.notify).toBeUndefined();
    const offline = await load(twoStores, { without: ['worker', 'credentials'] });
    expect(offline.connections).toHaveLength(2);
  });

  test('a .env that cannot be read stops only a command that looks into it', async () => {
    const config = outlet(KEYS[0], KEYS[1], 'accessToken: ${TOKEN:-other}');
    const files = { '.env': Buffer.from('TOKEN=café', 'latin1') };
    expect((await load(config, { connections: [] }, files)).listed).toHaveLength(1);
    await expect(load(config, {}, files)).rejects.toThrow(/\.env: line 1.*not valid UTF-8/);
  });

  test('one that decides what is stored is needed offline too', async () => {
    const config = outlet(...KEYS, 'parameters: { site: ${SITE} }');
    expect(await problemsOf(config, { without: ['credentials'] })).toEqual([
      expect.stringContaining('SITE is not set'),
    ]);
  });
});

describe('problems', () => {
  test('come all at once, in the order of the file', async () => {
    const config = `databse: x
profile: business_central
${outlet(KEYS[0], 'acessToken: t', 'schedule: hourly', 'timeout: 30', 'retry: { attemps: 1 }', 'baseUrl: http://example.com', 'timezone: Mars')}  b: { connector: shopfy }`;
    expect(await problemsOf(config)).toEqual(
      [
        /^1 databse: is not a known key. Did you mean database\? Allowed: database, profile/,
        /^2 profile: must be one of .* Did you mean business-central\?/,
        /^4 connections.outlet.storeHash: is missing/,
        /^6 .*acessToken: .* Did you mean accessToken\? Allowed: storeHash, accessToken, connector/,
        /^7 .*schedule: is not a cron pattern/,
        /^8 .*timeout: is not a duration/,
        /^9 .*retry.attemps: .* Did you mean attempts\?/,
        /^10 .*baseUrl: uses plain http/,
        /^11 .*timezone: is not a time zone/,
        /^12 connections.b.connector: .* Did you mean shopify\?/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test('a key is judged by the member of a union that its type selects', async () => {
    const config = rest('auth: { type: bearer, token: t, username: u }', 'functions: {}');
    expect(await problemsOf(config)).toEqual([
      '5 connections.outlet.auth.username: is not a known key. Allowed: type, token.',
    ]);
  });

  test.each([
    'accessToken: "hunter2',
    'accessToken: hunter2: x',
    'accessToken: *hunter2',
    'accessToken: !hunter2 x',
    'accessToken: !hunter2!',
    'accessToken: "\\Uhunter2x"',
    'accessToken: |hunter2',
    'accessToken: [hunter2]',
    'accessToken: ${hunter2-x}',
    'accessToken=hunter2: x',
    'retry: { token:hunter2 }',
    'baseUrl: https://user:hunter2@example.com',
  ])('never quote a secret: %s', async (line) => {
    expect((await problemsOf(outlet(KEYS[0], KEYS[1], line))).join()).not.toContain('hunter2');
  });

  test('aliases that expand without end are refused', async () => {
    const levels = Array.from(
      { length: 12 },
      (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`,
    );
    expect((await problemsOf(['a0: &a0 x', ...levels].join('\n'))).join()).toMatch(/aliases/);
  });
});

describe('plugins', () => {
  const zod = new URL('../node_modules/zod/index.js', import.meta.url);
  const connector = `import { z } from '${zod}';
    const acme = { name: 'Acme', settings: z.looseObject({ site: z.string() }), mapping: {},
      api() {}, describe() {}, scan() {} };`;
  const config = (plugin: string, ...lines: string[]) =>
    `plugins: [${plugin}]\n${outlet('connector: acme', 'site: 01', ...lines)}`;

  test.each([
    'export default acme',
    'export const connectors = [acme]',
    'export const connectors = { acme }',
    'export default { connectors: [acme] }',
    'export { acme, acme as default }',
  ])('%s', async (exported) => {
    const files = { 'acme.mjs': `${connector} ${exported}` };
    expect(await settingsOf(config('./acme.mjs'), {}, files)).toEqual({ site: '01' });
  });

  test("a package is found from the config's folder, and CommonJS works too", async () => {
    const loaded = await load(
      config('acme, twice.cjs'),
      {},
      {
        'node_modules/acme/package.json': '{ "name": "acme", "exports": { "import": "./a.mjs" } }',
        'node_modules/acme/a.mjs': `${connector} export default acme`,
        'twice.cjs': 'module.exports = { processors: { twice: (n) => n * 2 } };',
      },
    );
    expect(loaded.connections[0].connector.name).toBe('Acme');
    expect(loaded.processors.twice(21)).toBe(42);
  });

  test.each(['./acme', './acme/dist/index.js'])('%s is to be built first', async (plugin) => {
    const files = { 'acme/package.json': '{ "name": "acme", "exports": "./dist/index.js" }' };
    expect(await problemsOf(config(plugin), {}, files)).toEqual([
      expect.stringMatching(/build it first/i),
    ]);
  });

  test('an unknown key is an error although the schema would let it pass', async () => {
    const files = { 'acme.mjs': `${connector} export default acme` };
    expect(await problemsOf(config('./acme.mjs', 'sight: x'), {}, files)).toEqual([
      expect.stringContaining('sight: is not a known key'),
    ]);
  });

  test.each([
    ['./none.mjs', '', 'there is no such file'],
    ['none', '', 'nor a package installed there'],
    ['./a.mjs', 'export const x = 1', 'it exports no "connectors"'],
    ['./a.mjs', 'throw new Error("broken")', 'cannot be loaded: broken'],
    ['./a.mjs', 'export default { name: "x", scan() {} }', 'lacks settings (a zod 4 schema), api'],
    ['./a.mjs', 'export const processors = { x: 1 }', 'processor "x" is not'],
  ])('%s with %j is one clear problem', async (plugin, code, message) => {
    expect(await problemsOf(config(plugin), {}, { 'a.mjs': code })).toEqual([
      expect.stringContaining(message),
    ]);
  });
});

test("parallelCalls is a whole number, unless it is a plugin's own setting", async () => {
  expect((await load(outlet(...KEYS, 'parallelCalls: 3'))).connections[0].parallelCalls).toBe(3);
  expect(await problemsOf(outlet(...KEYS, 'parallelCalls: 0'))).toEqual([
    expect.stringContaining('connections.outlet.parallelCalls'),
  ]);
  const toy = {
    name: 'toy',
    settings: z.object({ parallelCalls: z.string() }),
    streams: () => ({}),
  };
  const { connections } = await load(outlet('connector: toy', 'parallelCalls: many'), {
    connectors: [toy],
  });
  expect(connections).toMatchObject([
    { settings: { parallelCalls: 'many' }, parallelCalls: undefined },
  ]);
});

describe('webhooks', () => {
  const plain = { name: 'toy', settings: z.object({}), streams: () => ({}) };
  const hooked = { ...plain, webhooks: { verify: () => true, cues: () => [] } };
  const settings = z.object({ webhooks: z.object({ secret: z.string(), header: z.string() }) });
  const toy = (connector: object, webhooks: string) =>
    [outlet('connector: toy', `webhooks: ${webhooks}`), { connectors: [connector] }] as const;
  const read = async (...args: Parameters<typeof toy>) =>
    (await load(...toy(...args))).connections[0];

  test.each([
    ['abc', ['abc']],
    ['007', ['007']],
    ['[new, old]', ['new', 'old']],
  ])('takes the secret %s', async (secret, secrets) => {
    expect((await read(hooked, `{ secret: ${secret} }`)).webhooks).toEqual({ secrets });
  });

  test.each(['{}', '{ secret: "" }', '{ secret: [] }', '{ secret: [a, b, c] }', 'true'])(
    'refuses %s',
    async (written) => {
      expect(await problemsOf(...toy(hooked, written))).toEqual([
        expect.stringMatching(/^4 connections.outlet.webhooks.*: (must be|is missing|is empty)/),
      ]);
    },
  );

  test('refuses a secret for a connector without webhooks', async () => {
    expect(await problemsOf(...toy(plain, '{ secret: a }'))).toEqual([
      '4 connections.outlet.webhooks: does not apply: toy has no webhooks',
    ]);
  });

  test("leaves the key to a plugin's own settings, and shares it if the plugin has webhooks", async () => {
    const written = '{ secret: a, header: b }';
    const own = { webhooks: { secret: 'a', header: 'b' } };
    expect(await read({ ...plain, settings }, written)).toMatchObject({
      settings: own,
      webhooks: undefined,
    });
    expect(await read({ ...hooked, settings }, written)).toMatchObject({
      settings: own,
      webhooks: { secrets: ['a'] },
    });
  });
});
