import { label } from '../check/table-registry.ts';
import type { MappedElement, Mapping, RecordNode, RowId } from '../records.ts';

/** A row of a mapping, with the rows that belong to it. */
export interface OutlineEntry extends RowId {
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
    ...(node.file !== undefined && { file: node.file }),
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
    const fellows = tops.filter(({ root }) => root && idOf(root) === idOf(node.root ?? node));
    if (fellows[0] !== node) return [];
    return [{ ...node.root, type: 'TableNode', title: 'list', children: fellows.map(entryOf) }];
  });
}

function idOf({ sequence, file }: RowId): string {
  return `${sequence} ${file}`;
}

function elementEntry(element: MappedElement, node: RecordNode): OutlineEntry {
  const { sequence, file, field, key, sources } = element;
  const prefix = node.source === '/' ? '/' : `${node.source}/`;
  const short = sources.map((path) => (path.startsWith(prefix) ? path.slice(prefix.length) : path));
  return {
    sequence,
    ...(file !== undefined && { file }),
    type: 'Element',
    title: key === undefined ? field : `${field}.${key}`,
    source: short.join(', '),
    children: [],
  };
}

export function drawTree(entries: readonly OutlineEntry[]): string[] {
  return entries.flatMap(({ sequence, file, type, title, source, children }) => {
    const where = source && `${type === 'Element' ? ' <- ' : '  '}${source}`;
    const below = children.flatMap((child, index) => {
      const [first, others] = index === children.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
      return drawTree([child]).map((line, row) => (row === 0 ? first : others) + line);
    });
    return [`${sequence} ${title}${where}${file ? `  (${file})` : ''}`, ...below];
  });
}

/** A flowchart of the nodes, each with its Elements inside it. */
export function drawMermaid(entries: readonly OutlineEntry[]): string[] {
  const taken: number[] = [];
  const draw = ({ sequence, file, title, source, children }: OutlineEntry): [string, string[]] => {
    // A mapping and one that it extends may use the same sequence.
    const id = `s${sequence}${'_'.repeat(taken.filter((other) => other === sequence).length)}`;
    taken.push(sequence);
    const from = (other: string | undefined) => (other ? ` (${other})` : '');
    const text = [
      `${sequence} ${title}${from(file)}`,
      source,
      ...children
        .filter(({ type }) => type === 'Element')
        .map((it) => `${it.sequence} ${it.title}${it.file === file ? '' : from(it.file)}`),
    ];
    const below = children
      .filter(({ type }) => type !== 'Element')
      .map(draw)
      .flatMap(([child, lines]) => [...lines, `  ${id} --> ${child}`]);
    return [id, [`  ${id}["${text.map(escapeMermaid).join('<br>')}"]`, ...below]];
  };
  return ['flowchart TD', ...entries.flatMap((entry) => draw(entry)[1])];
}

function escapeMermaid(text: string): string {
  return text.replace(/["#&<>`*%\p{Cc}]/gu, (character) => `#${character.charCodeAt(0)};`);
}
