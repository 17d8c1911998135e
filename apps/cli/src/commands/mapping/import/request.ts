import type { Scope, Variable } from '@shelfsync/http';
import { isSecretName } from '@shelfsync/http';
import { freeName } from '@shelfsync/mapping/tools';
import { type ExportedFunction, type ExportedVariable, LAST_RUN, MESSAGE } from './export-file.ts';
import type { DraftTables } from './tables.ts';

export const CURSOR_PARAM = 'cursor';
export const SINCE_PARAM = 'since';
/** What a scan sends for the last run's time, since a filter cannot go without its value. */
const LONG_AGO = '1970-01-01T00:00:00Z';

/** By what API Engine's label contains. The first that fits is taken. */
const SCOPES: readonly [RegExp, Scope][] = [
  [/body/i, 'body'],
  [/path/i, 'path'],
  [/parameter/i, 'query'],
  [/content.*header/i, 'contentHeader'],
  [/header/i, 'header'],
];
const TYPES = ['integer', 'decimal', 'boolean'] as const;

export interface RequestContext {
  readonly tables: DraftTables;
  note(text: string): void;
  /** Gives the reference to an environment variable that will hold a secret. */
  secret(name: string): string;
}

export interface ImportedRequest {
  readonly path: string;
  readonly variables: readonly Variable[];
  /** Whether every variable found its place. */
  readonly isWhole: boolean;
  /** Whether it reads a param or a row that a sync does not give. */
  readonly needsInput: boolean;
}

/** A function's path and variables, with its body's tree written out as paths. */
export function importRequest(fn: ExportedFunction, context: RequestContext): ImportedRequest {
  const variables: Variable[] = [];
  const placed = new Set<ExportedVariable>();
  const isXml = /xml/i.test(fn.requestFormat);
  let pathNeedsInput = false;
  let path = `/${fn.path.replace(/^\//, '').replace(/[{}]/g, '$&$&')}`;

  const childrenOf = (id: string) =>
    fn.variables.filter((it) => scopeOf(it) === 'body' && it.parent === id && !placed.has(it));

  function leaveOut(variable: ExportedVariable): void {
    placed.add(variable);
    for (const child of childrenOf(variable.id)) leaveOut(child);
  }

  function addToBody(variable: ExportedVariable, name: string): void {
    placed.add(variable);
    if (!isContainer(variable)) {
      variables.push({ scope: 'body', name, ...sourceOf(variable, context) });
      return;
    }
    const isList = variable.type === 'Collection' && !isXml;
    const children = childrenOf(variable.id);
    if (children.length === 0 && name)
      variables.push({ scope: 'body', name, value: isList ? [] : {} });
    for (const [index, child] of children.entries()) {
      if (isList) addToBody(child, `${name}[${isContainer(child) ? index : ''}]`);
      else addToBody(child, name ? `${name}.${stepOf(child)}` : stepOf(child));
    }
  }

  function addToPath(variable: ExportedVariable): void {
    const { ifNull: _, ...source } = sourceOf(variable, context);
    // A param or a row's field fills a path's `{name}` without a variable.
    const input = source.value === undefined ? (source.row?.field ?? source.param) : undefined;
    const name = input ?? uniqueName(variable, variables);
    if (input === undefined) variables.push({ scope: 'path', name: `${name}`, ...source });
    else pathNeedsInput = true;
    path = `${variable.addsSlash ? path.replace(/\/?$/, '/') : path}{${name}}`;
  }

  for (const variable of fn.variables) if (!variable.isIncluded) leaveOut(variable);
  for (const variable of fn.variables) {
    const scope = scopeOf(variable);
    if (placed.has(variable) || !scope || variable.nameSource !== 'Static') continue;
    if (scope === 'body') {
      if (variable.parent !== '' || (variable.type === 'Collection' && !isXml)) continue;
      // In JSON the root object is the body itself.
      addToBody(variable, variable.type === 'Object' && !isXml ? '' : stepOf(variable));
      continue;
    }
    placed.add(variable);
    if (scope === 'path') addToPath(variable);
    else variables.push({ scope, name: variable.name, ...sourceOf(variable, context) });
    if (variable.isUnencoded && /[^\w,:.~-]/.test(variable.value)) {
      context.note(`its variable ${variable.id} was sent unencoded, and is now percent-encoded.`);
    }
  }

  const lost = fn.variables.filter(
    (it) => !placed.has(it) || (it.isIncluded && it.nameSource !== 'Static'),
  );
  if (lost.length > 0) {
    const names = lost.map(({ id }) => id).join(', ');
    context.note(
      `add or correct these variables by hand, as their place or name is not known: ${names}.`,
    );
  }
  const isInput = ({ row, param }: Variable) =>
    row !== undefined || (param !== undefined && param !== CURSOR_PARAM && param !== SINCE_PARAM);
  const needsInput = pathNeedsInput || variables.some(isInput);
  return { path, variables, isWhole: lost.length === 0, needsInput };
}

function sourceOf(
  variable: ExportedVariable,
  { tables, note, secret }: RequestContext,
): Omit<Variable, 'scope' | 'name'> {
  const { id, name, source, table, field, processor } = variable;
  const type = TYPES.find((it) => variable.type.toLowerCase().endsWith(it));
  const typed = type && { type };
  const ifNull = variable.whenEmpty === 'Do Not Include' ? undefined : 'empty';
  const param = freeName([id], new Set([CURSOR_PARAM, SINCE_PARAM]));

  if (source === 'Static') {
    if (variable.isMasked || isSecretName(name)) return { value: secret(name), secret: true };
    // `$${` keeps the config from reading it as a variable. An unset param leaves a blank one out.
    const value = variable.value.replaceAll('${', () => '$${');
    return value === '' ? { param, ...typed, ifNull } : { value, ...typed };
  }
  if (table === MESSAGE.table && field === MESSAGE.cursor && !processor) {
    return { param: CURSOR_PARAM, ...typed, ifNull };
  }
  if (table === LAST_RUN.table && field === LAST_RUN.field) {
    note(
      `its variable ${id} now takes the time of shelfsync's last run in ISO 8601, and 1970 in a scan` +
        `${processor ? `, in place of ${processor}` : ''}. For a Unix time, give "since" a format.`,
    );
    return { param: SINCE_PARAM, value: LONG_AGO };
  }
  if (source !== 'Parameter Record' || processor) {
    note(`its variable ${id} was computed by ${processor || source}. Give it as --param ${param}.`);
    return { param, ...typed, ifNull: 'error' };
  }
  const target = tables.get(table);
  const column = target?.fields.find(({ no }) => no === field);
  if (target && column)
    return { row: { table: target.name, field: column.name }, ...typed, ifNull };
  note(
    `what it read from a record of table ${table} is now given by --param. With "ifNull: empty", one that is not given is sent empty.`,
  );
  return { param, ...typed, ifNull };
}

function scopeOf({ scope }: ExportedVariable): Scope | undefined {
  return SCOPES.find(([label]) => label.test(scope))?.[1];
}

function isContainer({ type }: ExportedVariable): boolean {
  return type === 'Object' || type === 'Collection';
}

function stepOf({ name }: ExportedVariable): string {
  return name.replaceAll('.', '\\.');
}

function uniqueName({ id }: ExportedVariable, earlier: readonly Variable[]): string {
  return freeName([id], new Set(earlier.map(({ name }) => String(name))));
}
