import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

const FILE = fileURLToPath(new URL('./typed-example.ts', import.meta.url));
const SOURCE = `
import { createDefineMapping } from './define.ts';
const define = createDefineMapping([
  { no: 27, name: 'item', key: ['no'], fields: [{ no: 1, name: 'no', type: 'code' }] },
  { no: 28, name: 'old', key: ['id'], fields: [{ no: 1, name: 'id', type: 'code' }] },
]);
const row = { sequence: 1, type: 'Element', source: 'a' } as const;
define({ mappings: [{ ...row, table: 'item', field: 'no', transform: ['trim'] }] });
const item = { ...row, table: 27 } as const;
define({ mappings: [{ ...item, field: 1, transform: 'trim' }] });
define({ mappings: [{ ...item, field: 1, requierd: true }] }); // wrong
define({ mappings: [{ ...row, table: 'itme', field: 'no' }] }); // wrong
define({ mappings: [{ ...row, table: 'item', field: 'id' }] }); // wrong
define({ mappings: [{ ...row, table: 27, field: 2 }] }); // wrong
define({ mappings: [{ sequence: 1, type: 'RecordNode', source: '/', table: 9 }] }); // wrong
const tables = [
  { no: 28, name: 'note', key: ['text'], fields: [{ no: 1, name: 'text', type: 'text' }] },
  { extends: 'item', fields: [{ no: 900, name: 'brand', type: 'text' }] },
] as const;
define({ tables, mappings: [{ ...row, table: 'note', field: 'text' }] });
define({ tables, mappings: [{ ...row, table: 27, field: 'brand' }] });
define({ tables, mappings: [{ ...row, table: 'note', field: 'brand' }] }); // wrong
define({ tables, mappings: [{ ...row, table: 'old', field: 'id' }] }); // wrong
define({
  tables: [{ no: 5, name: 'tag', key: ['id'], fields: [{ no: 1, name: 'id', type: 'text' }] }],
  mappings: [
    { ...row, table: 'tag', field: 'id', transform: 'trim' },
    { ...row, table: 'item', field: 'no' },
  ],
});
define({
  tables: [{ no: 5, name: 'tag', key: ['id'], fields: [{ no: 1, name: 'id', type: 'text' }] }],
  mappings: [{ ...row, table: 'tag', field: 'no' }], // wrong
});
`;

it('does not compile a wrong table or field name', () => {
  const options = {
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    types: [],
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name.endsWith('typed-example.ts') ? SOURCE : readFile(name));
  const program = ts.createProgram([FILE], options, host);
  const file = program.getSourceFile(FILE);

  const lines = SOURCE.split('\n');
  const refused = program
    .getSemanticDiagnostics(file)
    .map(({ start }) => lines[file.getLineAndCharacterOfPosition(start).line]);
  expect([...new Set(refused)]).toEqual(lines.filter((line) => line.endsWith('// wrong')));
});
