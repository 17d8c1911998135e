import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import ts from 'typescript';

/** Each package.json and source file, by its path from the root. Tests are not held to the rules. */
type Workspace = ReadonlyMap<string, string>;

const ROOT = new URL('..', import.meta.url);
const CONTRACT = 'packages/sync/src/connector/index.ts';
/** No package.json names a connector, so that adding one takes a line in this list and no more. */
const CONNECTOR_LIST = 'packages/config/src/connectors.ts';
const CONNECTOR = /^@shelfsync\/connector-/;

/** Which other packages each may import. The worker may import them all. */
const LAYERS: Record<string, string[]> = {
  mapping: [],
  headers: [],
  http: ['headers'],
  database: ['mapping'],
  sync: ['mapping', 'headers', 'http', 'database'],
  connector: ['sync/connector'],
  testkit: ['mapping', 'headers', 'http', 'database', 'sync', 'sync/connector'],
};

const IO_MODULE =
  /^(node:)?(fs|net|tls|dns|dgram|https?|http2|child_process|worker_threads)(\/|$)|^axios$/;
const IO_GLOBAL = /\bfetch\(|\bprocess\.(env|stdin|stdout|stderr)\b|\bconsole\.\w+\(/;
const STORE_NAME = /shopify|bigcommerce|woocommerce/i;
const DATABASE_MODULE = /^(drizzle-orm|@libsql\/|pg$|@shelfsync\/database)/;
const DIALECT_NAME = /sqlite|postgres|libsql/i;

export function readWorkspace(): Workspace {
  const list = (folder: string, recursive = false) =>
    existsSync(new URL(folder, ROOT))
      ? readdirSync(new URL(folder, ROOT), { recursive, encoding: 'utf8' }).map((name) =>
          posix.join(folder, name.replaceAll('\\', '/')),
        )
      : [];
  const paths = [...list('packages'), ...list('apps')].flatMap((folder) => [
    `${folder}/package.json`,
    ...list(`${folder}/src`, true).filter((path) => /(?<!\.test)\.ts$/.test(path)),
  ]);
  const present = ['package.json', ...paths].filter((path) => existsSync(new URL(path, ROOT)));
  return new Map(present.map((path) => [path, readFileSync(new URL(path, ROOT), 'utf8')]));
}

export function findViolations(workspace: Workspace): string[] {
  const sources = [...workspace.keys()].filter((path) => path.endsWith('.ts'));
  return [
    ...sources.flatMap((path) => [...checkFile(workspace, path)].map((v) => `${path}: ${v}`)),
    ...checkContract(workspace),
    ...checkRootDependencies(workspace),
  ];
}

function* checkFile(workspace: Workspace, path: string): Generator<string> {
  const [group, name] = path.split('/');
  const folder = `${group}/${name}`;
  const layer = LAYERS[name.replace(/^connector-.*/, 'connector')];
  const code = workspace.get(path) ?? '';
  const imports = importsOf(code);
  const { dependencies = {} } = JSON.parse(workspace.get(`${folder}/package.json`) ?? '{}');

  if (!layer && name !== 'worker') yield 'its package has no place among the layers';
  for (const specifier of imports) {
    if (specifier.startsWith('.')) {
      const target = posix.join(path, '..', specifier);
      if (!target.startsWith(`${folder}/`)) yield `${specifier} reaches outside its package`;
    } else if (layer && specifier.startsWith('@shelfsync/')) {
      if (!layer.includes(specifier.replace('@shelfsync/', '')))
        yield `may not import ${specifier}`;
    } else if (CONNECTOR.test(specifier)) {
      if (path !== CONNECTOR_LIST) yield `only ${CONNECTOR_LIST} may import ${specifier}`;
    } else if (!isBuiltin(specifier) && !(packageOf(specifier) in dependencies)) {
      yield `${specifier} is not in its package.json`;
    }
  }

  if (name === 'mapping' || name === 'headers') {
    const found = imports.find((one) => IO_MODULE.test(one)) ?? IO_GLOBAL.exec(code)?.[0];
    if (found) yield `${name} does no I/O, but uses ${found}`;
  }
  if (['mapping', 'database', 'sync'].includes(name) && STORE_NAME.test(withoutComments(code))) {
    yield 'names a store';
  }
  if (name !== 'database') {
    const driver = imports.some((one) => /^(drizzle-orm|@libsql\/)/.test(one));
    if (driver || (name === 'sync' && DIALECT_NAME.test(withoutComments(code)))) {
      yield 'knows a database dialect';
    }
  }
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
