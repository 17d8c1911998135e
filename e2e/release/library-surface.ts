// What a build offers to programs and config files, as lines that can be compared.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** Each entry point, as `['shelfsync/mapping', { types, default }]`. */
function entryPoints(root: string) {
  return Object.entries(readJson(root, 'package.json').exports)
    .filter(([, files]) => typeof files === 'object')
    .map(([path, files]) => [`shelfsync${path.slice(1)}`, files]);
}

export async function exportsOf(root: string): Promise<string[]> {
  const lines = [];
  for (const [name, files] of entryPoints(root)) {
    const module = await import(pathToFileURL(join(root, files.default)).href);
    for (const [key, value] of Object.entries(module)) lines.push(`${name} ${key} ${typeof value}`);
  }
  return lines;
}

/** Compiles a user's files against the build. One made without declarations gives its source. */
export function compile(root: string, files: string[]) {
  const typesOf = ({ types }) =>
    existsSync(join(root, types)) ? types : types.replace(/dist(.*)\.d\.ts/, 'entries$1.ts');
  const entries = entryPoints(root).map(([name, it]) => [name, join(root, typesOf(it))]);
  const program = ts.createProgram([...files, ...entries.map(([, file]) => file)], {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    types: ['node'],
    paths: Object.fromEntries(entries.map(([name, file]) => [name, [file]])),
  });
  const errors = files
    .flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)))
    .map((it) => ts.formatDiagnostic(it, ts.createCompilerHost({})));
  return { errors, types: entries.flatMap(([name, file]) => typesIn(program, name, file)) };
}

/** Each exported type, and each of its members. An optional one ends in `?`. */
function typesIn(program: ts.Program, entry: string, file: string): string[] {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  return checker.getExportsOfModule(module).flatMap((alias) => {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    if (!(symbol.flags & ts.SymbolFlags.Type)) return [];
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const members = (type.isUnion() ? type.types : [type]).flatMap((it) => {
      if (it.isStringLiteral()) return [` '${it.value}'`];
      return checker
        .getPropertiesOfType(it)
        .filter(({ name, declarations }) => !name.startsWith('#') && isOurs(declarations?.[0]))
        .map(({ name, flags }) => `.${name}${flags & ts.SymbolFlags.Optional ? '?' : ''}`);
    });
    return ['', ...members].map((member) => `${entry} ${alias.name}${member}`);
  });
}

function isOurs(declaration?: ts.Declaration): boolean {
  return !declaration?.getSourceFile().fileName.includes('/node_modules/');
}

export function configKeysOf(root: string): string[] {
  return keysOf(root, 'config.schema.json');
}

/** Without their paths, since values nest in one another in thousands of ways. */
export function mappingKeysOf(root: string): string[] {
  return keysOf(root, 'mapping.schema.json').map((path) => path.replace(/.*\/(?!\*)/, ''));
}

/** Each key of a JSON schema as a path, and each value that a key lists. */
function keysOf(root: string, schemaFile: string): string[] {
  const schema = readJson(root, 'dist', schemaFile);
  function* walk(node, path, refs): Generator<string> {
    if (typeof node !== 'object' || node === null) return;
    if (node.$ref && !refs.includes(node.$ref)) {
      const target = node.$ref.split('/').reduce((it, key) => (key === '#' ? it : it[key]), schema);
      yield* walk(target, path, [...refs, node.$ref]);
    }
    for (const value of node.enum ?? [node.const]) if (value) yield `${path}=${value}`;
    for (const [key, child] of Object.entries(node.properties ?? {})) {
      yield `${path}/${key}`;
      yield* walk(child, `${path}/${key}`, refs);
    }
    for (const child of [node.items, node.additionalProperties])
      yield* walk(child, `${path}/*`, refs);
    for (const child of [node.anyOf, node.oneOf, node.allOf].flat()) yield* walk(child, path, refs);
    const connector = node.if?.properties?.connector?.const;
    yield* walk(node.then, connector ? `${path}(${connector})` : path, refs);
  }
  return [...walk(schema, '', [])];
}
