// Turns the paths that mapping rows read into paths of GraphQL fields.
import type { SourceRead } from '@shelfsync/connector-kit/source-reads';
import { isFragment, type Selection, selectionAt } from './selection.ts';

type Steps = SourceRead['steps'];

const GRAPHQL_NAME = /^[A-Za-z_]\w*$/;
/** A path may give the elements of a list any name. These are the ones that no field has. */
const ELEMENT_NAMES = new Set(['node', 'item', 'record', 'element', 'row', 'entry']);

/** The steps below the list of records, or `undefined` if the path leads elsewhere. */
export function stepsInRecord({ steps }: SourceRead, list: string): Steps | undefined {
  const [data, records] = steps;
  return data?.name === 'data' && records?.name === list ? steps.slice(1) : undefined;
}

/**
 * The fields that a path needs: those that its `[key=value]` compare, and last its own. `known` is
 * what the connector asks for itself, which tells where a connection or a fragment is.
 */
export function fieldPaths(read: SourceRead, steps: Steps, known: Selection): string[][] {
  const compared: string[][] = [];
  let path: string[] = [];
  for (const { name, where } of steps) {
    const field = name.replace(/^@/, '');
    if (field === 'edges' || field === 'pageInfo') {
      if (selectionAt(known, path)) return [];
      throw read.error(`Read a Shopify connection through nodes, and not through ${field}.`);
    }
    if (field !== 'nodes') path = insideNodes(path, known);
    if (!namesElement(field, path, known)) path = withField(path, checked(read, field), known);
    if (where.length > 0) path = insideNodes(path, known);
    for (const { key } of where) {
      compared.push(key.reduce((at, part) => withField(at, checked(read, part), known), path));
    }
    const type = where.find(({ key }) => key.join() === '__typename')?.value;
    if (type) path = [...path, `... on ${checked(read, type)}`];
  }
  // Something must be selected in a list whose elements are only counted.
  const last = path.at(-1) ?? '';
  const isBare = (last === 'nodes' || isFragment(last)) && !selectionAt(known, path);
  return [...compared, isBare ? [...path, '__typename'] : path];
}

/** A path may leave out `nodes`. */
function insideNodes(path: string[], known: Selection): string[] {
  return selectionAt(known, path)?.has('nodes') ? [...path, 'nodes'] : path;
}

/** An index, `*`, or a name such as the `variant` of `variants/nodes/variant`. */
function namesElement(name: string, path: readonly string[], known: Selection): boolean {
  if (/^(\d+|\*|#text)$/.test(name)) return true;
  if (selectionAt(known, path)?.has(name)) return false;
  const isInNodes = path.at(-1) === 'nodes';
  const list = path.at(isInNodes ? -2 : -1)?.toLowerCase() ?? '';
  return (isInNodes && ELEMENT_NAMES.has(name)) || list.endsWith(`${name.toLowerCase()}s`);
}

/** A field that the connector selects in a fragment stays in that fragment. */
function withField(path: readonly string[], name: string, known: Selection): string[] {
  const here = [...(selectionAt(known, path)?.values() ?? [])];
  const fragment = here.find(({ head, below }) => isFragment(head) && below.has(name));
  return fragment ? [...path, fragment.head, name] : [...path, name];
}

/** It goes into the text of a query. */
function checked(read: SourceRead, name: string): string {
  if (GRAPHQL_NAME.test(name)) return name;
  throw read.error(
    `${JSON.stringify(name)} cannot be the name of a field in Shopify. Correct the path.`,
  );
}
