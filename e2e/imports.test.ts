import { describe, expect, test } from 'vitest';
import { findViolations, readWorkspace } from './import-rules.ts';

const workspace = readWorkspace();

test('no file imports what the architecture forbids', () => {
  expect(workspace.size).toBeGreaterThan(50);
  expect(findViolations(workspace)).toEqual([]);
});

describe('each rule can fail', () => {
  test.each([
    ['mapping', "import '@shelfsync/http';", 'may not import @shelfsync/http'],
    ['mapping', "import { readFile } from 'node:fs/promises';", 'does no I/O'],
    ['mapping', "await fetch('/');", 'does no I/O'],
    ['headers', "await import('net');", 'does no I/O'],
    ['http', "export * from '../../database/src/index.ts';", 'reaches outside'],
    ['http', "import 'left-pad';", 'left-pad is not in its package.json'],
    ['sync', "const table = 'item_extension';", 'names a table'],
    ['sync', "const store = 'Shopify';", 'names a store'],
    ['sync', "import { sql } from 'drizzle-orm/sqlite-core';", 'knows a database dialect'],
    ['sync', "if (kind === 'postgres') {}", 'knows a database dialect'],
    ['sync', "import { sql } from 'drizzle-orm';", 'knows a database dialect'],
    ['sync', "import '@shelfsync/items';", 'may not import'],
    ['sync', "import '@shelfsync/database/test/databases';", 'may not import'],
    ['items', "import 'drizzle-orm/pg-core';", 'knows a database dialect'],
    ['unheard-of', '', 'no place among the layers'],
    ['connector-shopify', "import '@shelfsync/testkit';", 'may not import'],
    ['connector-shopify', "import '../simulator/index.ts';", 'reaches outside'],
    ['connector-rest', "import type { X } from '@shelfsync/sync';", 'may not import'],
    ['connector-rest', "import '@shelfsync/connector-shopify';", 'may not import'],
    ['connector-rest', "import '@shelfsync/worker';", 'may not import'],
  ])('%s: %s', (name, code, violation) => {
    const changed = new Map(workspace).set(`packages/${name}/src/new.ts`, code);
    expect(findViolations(changed)).toContainEqual(expect.stringContaining(violation));
  });

  test('a connector that the worker imports past its list', () => {
    const code = "import '@shelfsync/connector-rest';";
    const changed = new Map(workspace).set('apps/worker/src/new.ts', code);
    expect(findViolations(changed)).toContainEqual(expect.stringContaining('connectors.ts may'));
  });

  test('database code that the connector contract reaches by way of another file', () => {
    const entry = 'packages/connector-kit/src/index.ts';
    const changed = new Map(workspace)
      .set(entry, `${workspace.get(entry)}\nexport * from './new.ts';`)
      .set('packages/connector-kit/src/new.ts', "export * from '@shelfsync/database';");
    expect(findViolations(changed)).toContainEqual(expect.stringContaining('is reached from'));
  });

  test('files that import each other, if only for a type', () => {
    const [a, b, c] = ['a', 'b', 'c'].map((name) => `packages/http/src/${name}.ts`);
    const changed = new Map(workspace)
      .set(a, "import './b.ts';")
      .set(b, "export * from './c.ts';")
      .set(c, "import type { A } from './a.ts';");
    expect(findViolations(changed)).toContain(`import cycle: ${a} -> ${b} -> ${c} -> ${a}`);
  });

  test.each([
    [{ zod: '^3.0.0' }, 'zod is ^3.0.0 in the root'],
    [{ zod: undefined }, 'zod is absent in the root'],
    [{ 'left-pad': '^1.0.0' }, 'no package needs left-pad'],
  ])('root dependencies changed by %o', (change, violation) => {
    const root = JSON.parse(workspace.get('package.json') ?? '');
    Object.assign(root.dependencies, change);
    const changed = new Map(workspace).set('package.json', JSON.stringify(root));
    expect(findViolations(changed)).toContainEqual(expect.stringContaining(violation));
  });
});
