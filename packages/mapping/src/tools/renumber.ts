import { isDeepStrictEqual } from 'node:util';
import { isScalar, visit } from 'yaml';
import { type Finding, MappingError, MappingFile, Site } from '../check/findings.ts';
import { isObject, type JsonObject } from '../document/shapes.ts';
import { readMappingYaml } from '../files/parse.ts';
import type { YamlFile } from '../files/yaml.ts';

export interface RenumberOptions {
  readonly start?: number;
  readonly step?: number;
  /** Changes just these sequences, from old to new, and leaves the others. */
  readonly moves?: ReadonlyMap<number, number> | undefined;
}

export interface Renumbered {
  readonly text: string;
  readonly changes: readonly { readonly from: number; readonly to: number }[];
}

interface NumberedRow extends JsonObject {
  sequence: number;
}

/** Changes sequences and every Parent Sequence that names them. All other text stays as it is. */
export function renumberMapping(
  text: string,
  fileName: string,
  options: RenumberOptions = {},
): Renumbered {
  const file = readMappingYaml(text, fileName);
  const findings: Finding[] = [];
  const site = new Site(findings, new MappingFile(fileName, file.content, file.lineOf));
  const rows = numberedRows(file.content, site);
  const dangling = danglingParents(file.content, rows);
  const numbers = options.moves
    ? move(rows, dangling, options.moves, site)
    : spread(rows, dangling, options);
  const wanted = rows.map((row, index) => ({
    ...row,
    sequence: numbers[index] as number,
    ...newParent(row, parentsIn(file.content, row, rows), numbers, site.at('mappings', index)),
  }));
  if (findings.length > 0) throw new MappingError(findings);

  const edited = edit(text, file, wanted);
  if (!isDeepStrictEqual(numberedRows(readMappingYaml(edited, fileName).content, site), wanted)) {
    const message =
      'Some sequences are shared through YAML aliases. Write them out, then renumber.';
    throw new MappingError([site.finding('error', message)]);
  }
  const changes = rows.map((row, index) => ({ from: row.sequence, to: numbers[index] as number }));
  return { text: edited, changes: changes.filter(({ from, to }) => from !== to) };
}

function numberedRows(content: unknown, site: Site): NumberedRow[] {
  const rows = isObject(content) ? content.mappings : undefined;
  if (!Array.isArray(rows)) {
    site.error('A mapping must have a "mappings" key, which holds the list of rows.');
    return [];
  }
  return rows.filter((row, index): row is NumberedRow => {
    const parent = isObject(row) ? row.parentSequence || 0 : 0;
    if (isObject(row) && typeof row.sequence === 'number' && typeof parent === 'number')
      return true;
    site
      .at('mappings', index)
      .error(
        'This row has no sequence, or has one in quotes. Give it a plain number, then renumber.',
      );
    return false;
  });
}

/** A Parent Sequence that names no row must not come to name one by chance. */
function danglingParents(content: unknown, rows: readonly NumberedRow[]): Set<unknown> {
  const isDangling = (child: NumberedRow) =>
    !parentsIn(content, child, rows).some((row) => row && row.sequence === child.parentSequence);
  return new Set(rows.filter(isDangling).map(({ parentSequence }) => parentSequence));
}

/** Keeps the order of the sequences, which decides between Elements for one field. */
function spread(
  rows: readonly NumberedRow[],
  dangling: ReadonlySet<unknown>,
  { start = 10, step = 10 }: RenumberOptions,
): number[] {
  const numbers: number[] = [];
  let next = start;
  for (const [index] of [...rows.entries()].sort(([, a], [, b]) => a.sequence - b.sequence)) {
    while (dangling.has(next)) next += step;
    numbers[index] = next;
    next += step;
  }
  return numbers;
}

function move(
  rows: readonly NumberedRow[],
  dangling: ReadonlySet<unknown>,
  moves: ReadonlyMap<number, number>,
  site: Site,
): number[] {
  const numbers = rows.map(({ sequence }) => moves.get(sequence) ?? sequence);
  for (const [from, to] of moves) {
    if (!rows.some(({ sequence }) => sequence === from)) {
      site.error(`No row has sequence ${from}.`);
    } else if (numbers.indexOf(to) !== numbers.lastIndexOf(to) || dangling.has(to)) {
      site.error(`Sequence ${from} cannot become ${to}, which is in use. Choose another number.`);
    }
  }
  return numbers;
}

/** In an extension, a number that is an Element's or the row's own names an extended row. */
function parentsIn(content: unknown, child: NumberedRow, rows: readonly NumberedRow[]) {
  const isExtension = isObject(content) && content.extends !== undefined;
  return rows.map((row) =>
    isExtension && (row === child || /^element$/i.test(String(row.type))) ? undefined : row,
  );
}

function newParent(
  { sequence, parentSequence }: NumberedRow,
  rows: readonly (NumberedRow | undefined)[],
  numbers: readonly number[],
  site: Site,
): { parentSequence?: number } {
  if (!parentSequence) return {};
  const parents = numbers.filter((_, index) => rows[index]?.sequence === parentSequence);
  if (new Set(parents).size > 1) {
    site
      .inRow(sequence)
      .error(`Several rows have its Parent Sequence, ${parentSequence}. Change all but one first.`);
  }
  return parents.length > 0 ? { parentSequence: parents[0] as number } : {};
}

function edit(text: string, { document }: YamlFile, wanted: readonly NumberedRow[]): string {
  const replacements = new Map<unknown, unknown>();
  for (const [index, row] of wanted.entries()) {
    for (const key of ['sequence', 'parentSequence']) {
      const node = document.getIn(['mappings', index, key], true);
      if (isScalar(node) && node.value !== row[key]) replacements.set(node, row[key]);
    }
  }

  let edited = '';
  let copied = 0;
  visit(document, {
    Scalar(_key, node) {
      if (!replacements.has(node) || !node.range) return;
      edited += text.slice(copied, node.range[0]) + replacements.get(node);
      copied = node.range[1];
    },
  });
  return edited + text.slice(copied);
}
