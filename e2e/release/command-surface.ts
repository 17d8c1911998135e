// What a build's command offers to scripts and monitors, as lines that can be compared.

import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';

const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

/** Run in this order in one folder, each with `--json`. */
const COMMAND_LINES = [
  '--version',
  'init --config starter.yaml',
  'check',
  'sync web --dry-run',
  'sync web --full',
  'sync nowhere',
  'status',
  'runs',
  'runs --run 1',
  'rejects --payload',
  'rejects retry',
  'messages --bodies',
  'messages reprocess web',
  'call api store',
  'call api store --dry-run',
  'upload-image web 1 dot.png',
  'mapping suggest response.json --output draft.yaml',
  'mapping check draft.yaml response.json',
  'mapping show draft.yaml',
  'mapping renumber draft.yaml --step 5',
  'mapping export bigcommerce',
  'map response.json --mapping draft.yaml --explain',
  'new connector acme',
];

const REJECT = 'connection=web&kind=item_extension&id=2';
const ROUTES = [
  'GET /healthz',
  'GET /readyz',
  'GET /metrics',
  'GET /',
  'GET /assets/icon.svg',
  'GET /runs',
  'GET /runs/1',
  'GET /items',
  'GET /item?no=BELL',
  'GET /rejects',
  `GET /reject?${REJECT}`,
  'GET /mappings',
  'GET /playground',
  `POST /reject/retry?${REJECT}`,
  'POST /rejects/retry?connection=web',
  // Its form is empty, so the answer is a 422.
  'POST /playground',
  'POST /sync?connection=web',
];

function run(root: string, args: string[], cwd?: string) {
  return new Promise((resolve) => {
    const command = [join(root, 'dist/cli.js'), ...args];
    execFile(process.execPath, command, { cwd, env: {} }, (error, stdout) =>
      resolve({ code: error?.code ?? 0, stdout }),
    );
  });
}

/** Each command, and each of its flags. One that takes a value ends in `=`. */
export async function commandsOf(root: string, words: string[] = []): Promise<string[]> {
  const { stdout } = await run(root, [...words, '--help']);
  const section = (name) =>
    new RegExp(`^${name}:\n(.*?)(\n\n|$(?!\n.))`, 'ms').exec(stdout)?.[1] ?? '';
  const command = ['shelfsync', ...words].join(' ');
  const lines = [command];
  for (const [, short, long, value] of section('Options').matchAll(
    /^ {2}(?:(-\w), )?(--\S+)( <)?/gm,
  )) {
    for (const flag of [short, long]) if (flag) lines.push(`${command} ${flag}${value ? '=' : ''}`);
  }
  for (const [, name] of section('Commands').matchAll(/^ {2}(\S+)/gm)) {
    if (name !== 'help') lines.push(...(await commandsOf(root, [...words, name])));
  }
  return lines;
}

/** Uses the command on a simulated store: exit codes and JSON keys, then routes and metrics. */
export async function outputsOf(root: string) {
  const products = [
    { id: '1', sku: 'BELL' },
    { id: '2', sku: 'HORN', price: 'call us' },
  ];
  const store = await startBigCommerce({ products, rateLimit: false });
  const folder = mkdtempSync(join(tmpdir(), 'shelfsync-'));
  try {
    const { storeHash, accessToken } = store.connection;
    const api = {
      connector: 'rest',
      baseUrl: `${store.url}/stores/${storeHash}`,
      auth: { type: 'apiKey', name: 'X-Auth-Token', key: accessToken },
      functions: { store: { path: '/v2/store' } },
    };
    const web = { ...store.connection, schedule: '0 0 29 2 *' };
    const config = { history: { bodies: 'all' }, connections: { web, api } };
    writeFileSync(join(folder, 'shelfsync.config.json'), JSON.stringify(config));
    writeFileSync(join(folder, 'response.json'), '{"notes":[{"id":1,"text":"Call back"}]}');
    writeFileSync(join(folder, 'dot.png'), PNG);

    const json = [];
    for (const line of COMMAND_LINES) {
      const { code, stdout } = await run(root, [...line.split(' '), '--json'], folder);
      json.push(...[`exit ${code}`, ...pathsIn(JSON.parse(stdout))].map((it) => `${line}: ${it}`));
    }
    return { json, ...(await workerOutputs(root, folder)) };
  } finally {
    await store.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A store's data and a mapping's rows are not the command's own keys. */
const DATA_PATH = /\/(payload|document|key|new|old|headers|mapping|mappings)$/;

function pathsIn(value: unknown, path = ''): string[] {
  if (value === null || DATA_PATH.test(path)) return [path];
  if (Array.isArray(value))
    return [`${path} array`, ...value.flatMap((it) => pathsIn(it, `${path}/*`))];
  if (typeof value !== 'object') return [`${path} ${typeof value}`];
  return Object.entries(value).flatMap(([key, it]) => pathsIn(it, `${path}/${key}`));
}

async function workerOutputs(root: string, cwd: string) {
  const command = [join(root, 'dist/cli.js'), 'worker', '--port', '0'];
  const worker = spawn(process.execPath, command, { cwd, env: {}, stdio: 'pipe' });
  const closed = once(worker, 'close');
  try {
    const origin = await new Promise((resolve, reject) => {
      createInterface(worker.stderr).on('line', (line) => {
        const url = /"url":"([^"]+)"/.exec(line)?.[1];
        if (url) resolve(url);
      });
      closed.then(() => reject(new Error('The worker ended before it listened.')));
    });
    const send = (method, path) => {
      const body = method === 'POST' ? new URLSearchParams() : null;
      return fetch(origin + path, { method, body, headers: { origin }, redirect: 'manual' });
    };
    // It listens a moment before it is ready.
    while (!(await send('GET', '/readyz')).ok);

    const routes = [];
    for (const route of ROUTES) {
      const [method, path] = route.split(' ');
      const response = await send(method, path);
      const isJson = response.headers.get('content-type')?.includes('json');
      const keys = isJson ? pathsIn(await response.json()) : [];
      routes.push(...[response.status, ...keys].map((it) => `${route}: ${it}`));
    }
    const text = await (await send('GET', '/metrics')).text();
    const types = [...text.matchAll(/^# TYPE (.*)/gm)].map(([, type]) => type);
    const labels = [...text.matchAll(/^(\w+)\{(.*)\}/gm)].flatMap(([, name, pairs]) =>
      [...pairs.matchAll(/(\w+)="/g)].map(([, label]) => `${name}{${label}}`),
    );
    return { routes, metrics: [...types, ...labels] };
  } finally {
    worker.kill('SIGKILL');
    await closed;
  }
}
