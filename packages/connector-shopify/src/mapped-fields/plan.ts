// Works out what a mapping reads beyond what the connector asks for, and how to ask for that.
import type { SourceRead } from '@shelfsync/connector-kit/source-reads';
import { fieldPaths, stepsInRecord } from './paths.ts';
import {
  addPath,
  isFragment,
  keyOf,
  parseSelection,
  type Selection,
  selectionAt,
} from './selection.ts';

/** One kind of record, as the connector reads it by itself. */
export interface RecordQuery {
  /** The stream's name. Its records are at `/data/LIST/nodes` of a page. */
  readonly list: string;
  readonly selection: string;
  /** The types of the record (`''`) and of its lists' elements, where those can be read by id. */
  readonly types: Readonly<Record<string, string>>;
  /** Paths, without `nodes`, that the connector fills in or that must not be asked for. */
  readonly neverAsked: readonly string[];
}

/** A connection that only the mapping reads. It is fetched afterwards, by its owners' ids. */
export interface AddedList {
  readonly read: SourceRead;
  readonly ownerPath: readonly string[];
  readonly ownerType: string;
  /** From the owner to the connection. */
  readonly path: readonly string[];
  readonly selection: Selection;
}

/** A field that only the mapping asks for. */
export interface AddedField {
  readonly read: SourceRead;
  readonly name: string;
  /** What the connector selects beside it. */
  readonly neighbours: readonly string[];
}

export interface FieldPlan {
  /** What is asked for in the record's own queries. */
  readonly selection: Selection;
  readonly lists: readonly AddedList[];
  /** The paths of single metafields, each under an alias. */
  readonly metafields: readonly (readonly string[])[];
  readonly fields: readonly AddedField[];
}

export function planFields(reads: readonly SourceRead[], query: RecordQuery): FieldPlan {
  const page = parseSelection(`${query.list} { nodes { ${query.selection} } }`);
  const known = parseSelection(query.selection);
  const wanted = reads.flatMap((read) => {
    const steps = stepsInRecord(read, query.list);
    return (steps ? fieldPaths(read, steps, page) : [])
      .map((path) => ({ read, path: path.slice(2) }))
      .filter(({ path }) => !selectionAt(known, path) && !isNeverAsked(path, query));
  });
  const placeOf = (path: readonly string[]) => path.slice(0, addedListAt(path, known)).join('/');
  const wholeLists = new Set(
    wanted
      .filter(({ read, path }) => addedListAt(path, known) > 0 && !oneMetafield(read, path, known))
      .map(({ path }) => placeOf(path)),
  );

  const selection: Selection = new Map();
  const lists = new Map<string, AddedList>();
  const aliases = new Map<string, string[]>();
  for (const { read, path } of wanted) {
    const at = addedListAt(path, known);
    const [above, below] = [path.slice(0, at), path.slice(at + 1)];
    const metafield = !wholeLists.has(placeOf(path)) && oneMetafield(read, path, known);
    if (at > 0 && below.includes('nodes')) {
      throw read.error(`Shopify's ${above.at(-1)} can be read, but not a connection inside it.`);
    } else if (metafield) {
      const id = `${placeOf(path)} ${metafield}`;
      const alias = aliases.get(id) ?? [...above.slice(0, -1), `m${aliases.size}: ${metafield}`];
      aliases.set(id, alias);
      addPath(selection, [...alias, ...below]);
    } else if (at > 0) {
      const list = lists.get(placeOf(path)) ?? addedList(read, above, query);
      lists.set(placeOf(path), list);
      addPath(list.selection, below);
    } else {
      addPath(selection, path);
    }
  }
  const fields = wanted.flatMap(({ read, path }) => addedFields(read, path, known));
  return { selection, lists: [...lists.values()], metafields: [...aliases.values()], fields };
}

/** The keys that lead to a field in a record, less `nodes`. */
function placeIn(path: readonly string[]): string {
  return path.filter((head) => head !== 'nodes' && !isFragment(head)).join('/');
}

function isNeverAsked(path: readonly string[], { neverAsked }: RecordQuery): boolean {
  return neverAsked.some((place) => `${placeIn(path)}/`.startsWith(`${place}/`));
}

/** Where the path has the `nodes` of a connection that the connector does not read, or -1. */
function addedListAt(path: readonly string[], known: Selection): number {
  return path.findIndex((head, at) => head === 'nodes' && !selectionAt(known, path.slice(0, at)));
}

/** A metafield that is named in full needs no connection, so a bulk job gives it too. */
function oneMetafield(read: SourceRead, path: readonly string[], known: Selection) {
  if (path[addedListAt(path, known) - 1] !== 'metafields') return undefined;
  const from = read.steps.findLastIndex(({ name }) => name === 'metafields');
  const tests = read.steps.slice(from, from + 2).flatMap(({ where }) => where);
  const [namespace, key] = ['namespace', 'key'].map((name) =>
    JSON.stringify(tests.find((test) => test.key.join() === name)?.value),
  );
  return namespace && key ? `metafield(namespace: ${namespace}, key: ${key})` : undefined;
}

function addedList(read: SourceRead, path: readonly string[], { types }: RecordQuery): AddedList {
  const ownerPath = path.slice(0, path.lastIndexOf('nodes') + 1);
  const ownerType = types[placeIn(ownerPath)];
  if (ownerType === undefined) {
    throw read.error(`A connection inside Shopify's ${placeIn(ownerPath)} cannot be read.`);
  }
  return { read, ownerPath, ownerType, path: path.slice(ownerPath.length), selection: new Map() };
}

function addedFields(read: SourceRead, path: readonly string[], known: Selection): AddedField[] {
  return path.flatMap((head, at) => {
    if (selectionAt(known, path.slice(0, at + 1))) return [];
    const neighbours = [...(selectionAt(known, path.slice(0, at))?.keys() ?? [])];
    return [{ read, name: keyOf(head.replace('... on ', '')), neighbours }];
  });
}
