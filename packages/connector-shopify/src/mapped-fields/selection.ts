// GraphQL selections as trees, so that two can be merged.

/** By field name, alias, or `... on Type`. */
export type Selection = Map<string, Selected>;

export interface Selected {
  /** As it is written, with its arguments. */
  readonly head: string;
  readonly below: Selection;
}

const TOKEN = /\.\.\. on \w+|\w+(?:: \w+)?(?:\([^)]*\))?|[{}]/g;

/** Reads the connector's own selections. It is no parser for all of GraphQL. */
export function parseSelection(text: string): Selection {
  const top: Selection = new Map();
  const open = [top];
  let last = top;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '{') open.push(last);
    else if (token === '}') open.pop();
    else last = addPath(open.at(-1) ?? top, [token]);
  }
  return top;
}

export function printSelection(selection: Selection): string {
  const print = ({ head, below }: Selected): string =>
    below.size > 0 ? `${head} { ${printSelection(below)} }` : head;
  return [...selection.values()].map(print).join(' ');
}

/** Gives what is selected at the end of the path. */
export function addPath(selection: Selection, heads: readonly string[]): Selection {
  return heads.reduce((at, head) => {
    const selected = at.get(keyOf(head)) ?? { head, below: new Map() };
    at.set(keyOf(head), selected);
    return selected.below;
  }, selection);
}

export function selectionAt(selection: Selection, heads: readonly string[]): Selection | undefined {
  return heads.reduce<Selection | undefined>((at, head) => at?.get(keyOf(head))?.below, selection);
}

/** A connection that `into` lacks is left out, since only its own query can page it. */
export function mergeSelection(into: Selection, added: Selection): Selection {
  for (const [key, { head, below }] of added) {
    if (into.has(key) || !below.has('nodes')) mergeSelection(addPath(into, [head]), below);
  }
  return into;
}

export function isFragment(head: string): boolean {
  return head.startsWith('...');
}

/** The key that a field has in the answer. */
export function keyOf(head: string): string {
  return /^\w+/.exec(head)?.[0] ?? head;
}
