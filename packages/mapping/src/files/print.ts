import { inspect } from 'node:util';
import { Document, isCollection, isMap, isScalar, type Node, visit, YAMLSeq } from 'yaml';
import type { MappingDefinition, MappingRow } from '../definition.ts';

const LINE_WIDTH = 120;
const LEADING_KEYS = ['sequence', 'type', 'source', 'table', 'field', 'key', 'parentSequence'];
const STYLE = { lineWidth: 0, singleQuote: true } as const;

/** A mapping as YAML, with a row on one line where it fits. `comment` goes at the top. */
export function mappingToYaml(definition: MappingDefinition, comment?: string): string {
  const { extends: extended, remove, tables, mappings = [] } = definition;
  const content = {
    ...(extended !== undefined && { extends: extended }),
    ...(remove?.length && { remove }),
    ...(tables?.length && { tables }),
    mappings: mappings.map(withKeysInOrder),
  };
  const document = new Document(content, { aliasDuplicateObjects: false });
  if (comment) document.commentBefore = asComment(comment);

  visit(document, {
    Collection(_key, node, ancestors) {
      const level = ancestors.filter((each) => isCollection(each)).length;
      if (level < 2 || (isMap(node) && level === 2 && node.has('fields'))) return undefined;
      node.flow = fitsOnLine(node, level);
      return node.flow ? visit.SKIP : undefined;
    },
  });

  const rows = document.get('mappings');
  if (rows instanceof YAMLSeq) {
    for (const [index, { type, description }] of mappings.entries()) {
      const row: unknown = rows.items[index];
      if (!isMap(row)) continue;
      row.spaceBefore = index > 0 && type !== 'Element';
      if (description) row.commentBefore = asComment(description);
    }
  }
  return document.toString(STYLE);
}

/** A mapping as a module that exports it as `mapping`. */
export function mappingToTypeScript(definition: MappingDefinition): string {
  const literal = (value: unknown, indent: string): string =>
    inspect(JSON.parse(JSON.stringify(value)), {
      depth: null,
      compact: 10,
      breakLength: LINE_WIDTH + 30,
      maxArrayLength: null,
      maxStringLength: null,
    }).replaceAll('\n', `\n${indent}`);
  const { mappings, ...others } = definition;
  const rows = mappings.flatMap((row, index) => [
    ...(index > 0 && row.type !== 'Element' ? [''] : []),
    `    ${literal({ ...withKeysInOrder(row), description: row.description }, '    ')},`,
  ]);
  return [
    "import { defineMapping } from 'shelfsync';\n",
    'export const mapping = defineMapping({',
    ...Object.entries(others).map(([key, value]) => `  ${key}: ${literal(value, '  ')},`),
    '  mappings: [',
    ...rows,
    '  ],\n});\n',
  ].join('\n');
}

function withKeysInOrder({ description: _note, ...row }: MappingRow): object {
  return { ...Object.fromEntries(LEADING_KEYS.map((key) => [key, undefined])), ...row };
}

function asComment(text: string): string {
  return text.replace(/^/gm, ' ');
}

function fitsOnLine(node: Node, level: number): boolean {
  if (isScalar(node)) return true;
  const text = new Document(node.toJSON()).toString({ ...STYLE, collectionStyle: 'flow' }).trim();
  return !text.includes('\n') && text.length + level * 2 <= LINE_WIDTH;
}
