import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import ts from 'typescript';

/** Each package.json and source file, by its path from the root. Tests are not held to the rules. */
type Workspace = ReadonlyMap<string, string>;

const ENGINE =
  'mapping headers http database tables connector-kit sync items sales commerce delivery';

/** Which other packages each may import. A new package takes one line here; a connector, none. */
const LAYERS: Record<string, string> = {
  mapping: '',
  headers: '',
  http: 'mapping headers',
  database: 'mapping',
  tables: 'mapping',
  'connector-kit': 'mapping headers http tables',
  sync: 'mapping http database connector-kit',
  items: 'mapping database tables sync',
  sales: 'mapping database tables sync items',
  commerce: 'mapping headers database connector-kit tables sync items sales',
  delivery: 'mapping http database tables connector-kit sync',
  destination: 'connector-kit delivery',
  testkit: ENGINE,
  connector: 'connector-kit',
  simulator: 'connector-kit testkit',
  export: 'mapping database',
  output: 'http database',
  config: ENGINE,
  console: `${ENGINE} export output config`,
  worker: `${ENGINE} output config console`,
  cli: `${ENGINE} export output config worker testkit simulator`,
};

const ROOT = new URL('..', import.meta.url);
const CONTRACT = 'packages/connector-kit/src/index.ts';
/** The one file that imports connectors, so that each loads only when a connection uses it. */
const CONNECTOR_LIST = 'packages/config/src/connectors.ts';

const WITHOUT_IO = ['mapping', 'headers', 'tables'];
const WITHOUT_STORES = ['mapping', 'database', 'tables', 'sync', 'items', 'sales', 'commerce'];
/** They serve any kind of record. */
const WITHOUT_TABLES = ['database', 'sync', 'export'];
const WITHOUT_DIALECTS = ['delivery', 'sync', 'items', 'sales', 'commerce'];
/** They build statements with drizzle's `sql`, which serves both databases. */
const WITH_SQL = ['items', 'sales'];

const IO_MODULE =
  /^(node:)?(fs|net|tls|dns|dgram|https?|http2|child_process|worker_threads)(\/|$)|^axios$/;
const IO_GLOBAL = /\bfetch\(|\bprocess\.(env|stdin|stdout|stderr)\b|\bconsole\.\w+\(/;
const STORE_NAME = /shopify|bigcommerce|woocommerce/i;
const TABLE_NAME = /['"](item|item_extension|item_variant\w*|sales_\w+)['"]/;
const DRIVER_MODULE = /^(drizzle-orm|@?libsql)/;
const DATABASE_MODULE = /^(drizzle-orm|@?libsql|pg$|@shelfsync\/database)/;
const DIALECT_NAME = /sqlite|postgres|libsql/i;

export function readWorkspace(): Workspace {
  const list = (folder: string, recursive = false) =>
    existsSync(new URL(folder, ROOT))
      ? readdirSync(new URL(folder, ROOT), { recursive, encoding: 'utf8' }).map((name) =>
          posix.join(folder, name.replaceAll('\\', '/')),
        )
      : [];
  const paths = [...list('packages'), ...list('apps')]
    .filter((folder) => folder !== 'packages/test-support')
    .flatMap((folder) => [
      `${folder}/package.json`,
      ...['src', 'simulator']
        .flatMap((part) => list(`${folder}/${part}`, true))
        .filter((path) => /(?<!\.test)\.ts$/.test(path)),
    ]);
  const present = ['package.json', ...paths].filter((path) => existsSync(new URL(path, ROOT)));
  return new Map(present.map((path) => [path, readFileSync(new URL(path, ROOT), 'utf8')]));
}

export function findViolations(workspace: Workspace): string[] {
  const sources = [...workspace.keys()].filter((path) => path.endsWith('.ts'));
  return [
    ...sources.flatMap((path) =>
      [...checkImports(workspace, path), ...checkCode(workspace, path)].map((v) => `${path}: ${v}`),
    ),
    ...checkCycles(workspace, sources),
    ...checkContract(workspace),
    ...checkRootDependencies(workspace),
  ];
}

/** From a file's path or a package's specifier. All stores share two layers. */
function layerOf(path: string): string {
  const [, name, part] = path.split('/');
  const [, kind] = /^(connector|destination)-(?!kit$)/.exec(name) ?? [];
  if (!kind) return name;
  return part === 'simulator' ? 'simulator' : kind;
}

function* checkImports(workspace: Workspace, path: string): Generator<string> {
  const folder = path.split('/', 2).join('/');
  const layer = layerOf(path);
  const { dependencies = {} } = JSON.parse(workspace.get(`${folder}/package.json`) ?? '{}');

  if (!(layer in LAYERS)) return yield 'its package has no place among the layers';
  for (const specifier of importsOf(workspace.get(path) ?? '')) {
    if (specifier.startsWith('.')) {
      const target = posix.join(path, '..', specifier);
      const home = layer === 'simulator' ? `${folder}/` : `${folder}/src/`;
      if (!target.startsWith(home)) yield `${specifier} reaches outside ${home}`;
      continue;
    }
    if (specifier.startsWith('@shelfsync/')) {
      const target = layerOf(specifier);
      if (target === 'connector' || target === 'destination') {
        if (path !== CONNECTOR_LIST) yield `may not import ${specifier}; ${CONNECTOR_LIST} may`;
      } else if (!LAYERS[layer].split(' ').includes(target) || specifier.includes('/test/')) {
        yield `may not import ${specifier}`;
      }
    }
    if (!isBuiltin(specifier) && !(packageOf(specifier) in dependencies)) {
      yield `${specifier} is not in its package.json`;
    }
  }
}

function* checkCode(workspace: Workspace, path: string): Generator<string> {
  const layer = layerOf(path);
  const code = workspace.get(path) ?? '';
  const imports = importsOf(code);

  if (WITHOUT_IO.includes(layer)) {
    const found = imports.find((one) => IO_MODULE.test(one)) ?? IO_GLOBAL.exec(code)?.[0];
    if (found) yield `${layer} does no I/O, but uses ${found}`;
  }
  if (WITHOUT_TABLES.includes(layer) && TABLE_NAME.test(withoutComments(code)))
    yield 'names a table';
  if (WITHOUT_STORES.includes(layer) && STORE_NAME.test(withoutComments(code))) {
    yield 'names a store';
  }
  const isDriver = (one: string) =>
    DRIVER_MODULE.test(one) && !(/^drizzle-orm(\/sql)?$/.test(one) && WITH_SQL.includes(layer));
  if (
    (layer !== 'database' && imports.some(isDriver)) ||
    (WITHOUT_DIALECTS.includes(layer) && DIALECT_NAME.test(withoutComments(code)))
  ) {
    yield 'knows a database dialect';
  }
}

/** Imports of types count too. The layers already rule out a cycle that crosses packages. */
function* checkCycles(workspace: Workspace, sources: string[]): Generator<string> {
  const done = new Set<string>();
  function* visit(path: string, trail: string[]): Generator<string> {
    if (trail.includes(path)) {
      return yield `import cycle: ${[...trail.slice(trail.indexOf(path)), path].join(' -> ')}`;
    }
    if (done.has(path)) return;
    for (const specifier of new Set(importsOf(workspace.get(path) ?? ''))) {
      if (!specifier.startsWith('.')) continue;
      yield* visit(posix.join(path, '..', specifier), [...trail, path]);
    }
    done.add(path);
  }
  for (const path of sources) yield* visit(path, []);
}

function* checkContract(workspace: Workspace): Generator<string> {
  const reached = new Set([CONTRACT]);
  for (const path of reached) {
    for (const specifier of importsOf(workspace.get(path) ?? '')) {
      if (DATABASE_MODULE.test(specifier)) {
        yield `${path}: ${specifier} is reached from the connector contract`;
      } else if (specifier.startsWith('.')) {
        reached.add(posix.join(path, '..', specifier));
      } else if (specifier.startsWith('@shelfsync/')) {
        reached.add(`packages/${specifier.replace('@shelfsync/', '')}/src/index.ts`);
      }
    }
  }
}

/** The root is the published bundle, so it must ask for just what the packages do. */
function* checkRootDependencies(workspace: Workspace): Generator<string> {
  const dependenciesOf = (path: string) => JSON.parse(workspace.get(path) ?? '').dependencies ?? {};
  const root = dependenciesOf('package.json');
  const unneeded = new Set(Object.keys(root));
  for (const path of workspace.keys()) {
    if (!path.endsWith('/package.json')) continue;
    for (const [name, range] of Object.entries(dependenciesOf(path))) {
      if (name.startsWith('@shelfsync/')) continue;
      unneeded.delete(name);
      if (root[name] !== range) yield `${path}: ${name} is ${root[name] ?? 'absent'} in the root`;
    }
  }
  for (const name of unneeded) yield `package.json: no package needs ${name}`;
}

function remembered<T>(compute: (code: string) => T): (code: string) => T {
  const results = new Map<string, T>();
  return (code) => results.get(code) ?? (results.set(code, compute(code)).get(code) as T);
}

const importsOf = remembered((code) =>
  ts.preProcessFile(code, true, true).importedFiles.map(({ fileName }) => fileName),
);

const withoutComments = remembered((code) =>
  ts
    .createPrinter({ removeComments: true })
    .printFile(ts.createSourceFile('file.ts', code, ts.ScriptTarget.Latest)),
);

function packageOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}
