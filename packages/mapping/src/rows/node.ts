import { label } from '../check/table-registry.ts';
import type { BoundElement, Branch } from '../check/tree.ts';
import type { Path, Value } from '../definition.ts';
import { joinPath, resolvePath } from '../document/paths.ts';
import type { RecordNode } from '../records.ts';
import type { Field, Json } from '../tables.ts';
import { parseTemplate } from '../template.ts';
import { converterFor } from '../values/field-types.ts';
import { compileField, type Fill } from './fields.ts';
import { rowIdOf, type Scope, type Test, within } from './scope.ts';
import { stepName } from './steps.ts';

/** A RecordNode with its Elements, ready to make records. */
export interface Factory {
  readonly node: RecordNode;
  readonly branch: Branch;
  /** Where a run keeps the record that this made from the current element. */
  readonly slot: number;
  readonly parent: Factory | undefined;
  readonly filter: Test | undefined;
  readonly provided: readonly { readonly name: string; readonly value: Json }[];
  readonly fills: readonly Fill[];
  /** Those of them that fill the key. */
  readonly keyFills: readonly Fill[];
  /** The fields that no Element, and not the engine, fills. */
  readonly unmapped: readonly Field[];
}

export function compileNode(
  branch: Branch,
  slot: number,
  parent: Factory | undefined,
  scope: Scope,
): Factory {
  const { row, table, path } = branch;
  const { provided: constants = {}, assigned = [] } = scope.options;
  const provided: Factory['provided'][number][] = [];
  const fills: Fill[] = [];
  const keyFills: Fill[] = [];
  const unmapped: Field[] = [];

  for (const field of table.fields) {
    const elements = branch.elements.filter((element) => element.field === field);
    const isAssigned = assigned.includes(`${table.name}.${field.name}`);
    const constant = constants[field.name];
    if (constant !== undefined) {
      const value = constant === null ? null : converterFor(field)(constant);
      provided.push({ name: field.name, value });
      for (const { site } of elements) {
        site.warn(`This Element is skipped: the engine fills ${field.name}. Remove the row.`);
      }
    } else if (elements.length > 0) {
      for (const element of elements) checkElement(element, elements, isAssigned);
      const isKey = table.key.includes(field.name);
      const fill = compileField(field, elements, { isAssigned, isKey }, scope);
      fills.push(fill);
      if (isKey) keyFills.push(fill);
    } else if (!isAssigned) {
      unmapped.push(field);
    }
  }
  if (branch.elements.length === 0 && unmapped.every(({ relation }) => !relation)) {
    branch.site.warn(`No Element fills ${label(table)} here. Add Elements, or remove the row.`);
  }

  const elements = branch.elements.filter(({ field }) => constants[field.name] === undefined);
  const node: RecordNode = {
    ...rowIdOf(branch, scope),
    row,
    source: joinPath(path),
    table,
    parent: parent?.node,
    root: branch.root && { ...rowIdOf(branch.root, scope), source: branch.root.row.source },
    hasFilter: row.filter !== undefined,
    elements: elements.map(({ row: element, site, field }) => ({
      ...rowIdOf({ row: element, site }, scope),
      row: element,
      field: field.name,
      key: element.key,
      sources: sourcesOf(element).map((source) => joinPath(resolvePath(source, path))),
    })),
    keyRule: keyRuleOf(
      elements.filter(({ field }) => table.key.includes(field.name)).map(({ row }) => row),
      joinPath(path),
    ),
    insertOnly: new Set(
      elements.filter((each) => each.row.insertOnly).map((each) => each.field.name),
    ),
  };
  const filter = row.filter && scope.compileCondition(row.filter, within(scope, 'filter'));
  return { node, branch, slot, parent, filter, provided, fills, keyFills, unmapped };
}

const NOT_THE_VALUE = new Set([
  'sequence',
  'parentSequence',
  'description',
  'type',
  'table',
  'field',
  'required',
]);

function keyRuleOf(rows: readonly object[], source: string): string {
  const values = rows.map((row) =>
    Object.entries(row)
      .filter(([name, value]) => !NOT_THE_VALUE.has(name) && value !== undefined)
      .sort(),
  );
  return JSON.stringify(values).replaceAll(`"${source}/`, '"');
}

function sourcesOf(value: Path | Value): Path[] {
  if (typeof value === 'string') return [value];
  if (value.template !== undefined) return [...parseTemplate(value.template).names];
  return value.source === undefined ? (value.firstOf ?? []).flatMap(sourcesOf) : [value.source];
}

function checkElement(
  { row, field, site }: BoundElement,
  fellows: readonly BoundElement[],
  isAssigned: boolean,
): void {
  if (row.key !== undefined && field.type !== 'json') {
    site.at('key').error(`Only a json field has keys, and ${field.name} is ${field.type}.`);
  } else if (row.key === undefined && fellows.some((fellow) => fellow.row.key !== undefined)) {
    site.error(`Other Elements fill ${field.name} key by key. Give this one a key too.`);
  }
  if (isAssigned && [row.transform ?? []].flat().some((step) => stepName(step) === 'truncate')) {
    site
      .at('transform')
      .warn(
        `Cutting ${field.name} can give two records one key. ` +
          'Remove truncate: a code that is too long gets one made from the external id.',
      );
  }
}
