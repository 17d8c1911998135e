import { label } from '../check/table-registry.ts';
import type { MappedElement, Mapping, RecordNode } from '../records.ts';

/** A row of a mapping, with the rows that belong to it. */
export interface OutlineEntry {
  readonly sequence: number;
  readonly type: 'TableNode' | 'RecordNode' | 'Element';
  readonly title: string;
  readonly source: string;
  readonly children: readonly OutlineEntry[];
}

/** The parent and child tree of the rows that take effect. */
export function outlineOf({ nodes }: Mapping, withElements = true): OutlineEntry[] {
  const bySequence = nodes.toSorted((a, b) => a.sequence - b.sequence);
  const entryOf = (node: RecordNode): OutlineEntry => ({
    sequence: node.sequence,
    type: 'RecordNode',
    title: label(node.table) + (node.hasFilter ? ', filtered' : ''),
    source: node.source,
    children: [
      ...(withElements ? node.elements.map((element) => elementEntry(element, node)) : []),
      ...bySequence.filter(({ parent }) => parent === node).map(entryOf),
    ],
  });

  const tops = bySequence.filter(({ parent }) => !parent);
  return tops.flatMap((node): OutlineEntry[] => {
    if (!node.root) return [entryOf(node)];
    const fellows = tops.filter(({ root }) => root?.sequence === node.root?.sequence);
    if (fellows[0] !== node) return [];
    return [{ ...node.root, type: 'TableNode', title: 'list', children: fellows.map(entryOf) }];
  });
}

function elementEntry(element: MappedElement, node: RecordNode): OutlineEntry {
  const { sequence, field, key, sources } = element;
  const prefix = node.source === '/' ? '/' : `${node.source}/`;
  const short = sources.map((path) => (path.startsWith(prefix) ? path.slice(prefix.length) : path));
  return {
    sequence,
    type: 'Element',
    title: key === undefined ? field : `${field}.${key}`,
    source: short.join(', '),
    children: [],
  };
}

export function drawTree(entries: readonly OutlineEntry[]): string[] {
  return entries.flatMap(({ sequence, type, title, source, children }) => {
    const where = source && `${type === 'Element' ? ' <- ' : '  '}${source}`;
    const below = children.flatMap((child, index) => {
      const [first, others] = index === children.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
      return drawTree([child]).map((line, row) => (row === 0 ? first : others) + line);
    });
    return [`${sequence} ${title}${where}`, ...below];
  });
}

/** A flowchart of the nodes, each with its Elements inside it. */
export function drawMermaid(entries: readonly OutlineEntry[]): string[] {
  return ['flowchart TD', ...entries.flatMap(mermaidLines)];
}

function mermaidLines({ sequence, title, source, children }: OutlineEntry): string[] {
  const nodes = children.filter(({ type }) => type !== 'Element');
  const elements = children.filter(({ type }) => type === 'Element');
  const text = [
    `${sequence} ${title}`,
    source,
    ...elements.map((element) => `${element.sequence} ${element.title}`),
  ];
  return [
    `  s${sequence}["${text.map(escapeMermaid).join('<br>')}"]`,
    ...nodes.flatMap((node) => [...mermaidLines(node), `  s${sequence} --> s${node.sequence}`]),
  ];
}

function escapeMermaid(text: string): string {
  return text.replace(/["#&<>`*%\p{Cc}]/gu, (character) => `#${character.charCodeAt(0)};`);
}
