import { createHash } from 'node:crypto';
import { formatFinding, MappingError } from './check/findings.ts';
import { isKey, plainPaths, resolvePath, startsWith } from './document/paths.ts';
import { openDocument } from './document/root.ts';
import { compileOutline } from './outline.ts';
import { type Plan, planMapping } from './plan.ts';
import type { CompileOptions, Mapping, MappingSource } from './records.ts';
import { keysReadAt } from './rows/reads.ts';
import { isListed, runGroups } from './run.ts';
import { sourceReadsOf } from './source-reads.ts';
import type { Table } from './tables.ts';
import { watchSources } from './unmatched.ts';

/** Checks a mapping and turns its rows into closures. Throws a MappingError with all its errors. */
export function compileMapping(source: MappingSource, options: CompileOptions = {}): Mapping {
  const plan = planMapping(source, options);
  if (plan.findings.some(({ severity }) => severity === 'error')) {
    throw new MappingError(plan.findings);
  }
  const { groups, rootKeys, usage } = plan;
  return {
    layers: plan.layers.map((layer) => layer.source),
    tables: plan.tables,
    nodes: plan.factories.map(({ node }) => node),
    parameters: [...usage.parameters],
    warnings: plan.findings.map(formatFinding),
    findings: plan.findings,
    hasLookups: usage.lookups.size > 0,
    fingerprint: fingerprintOf(plan),
    keysRead: (path) => keysRead(plan, resolvePath(path, []).filter(isKey)),
    fits: (document) =>
      groups.length > 0 &&
      groups.every((group) => isListed(group, openDocument(document, rootKeys, {}))),
    reads: sourceReadsOf(plan),
    unmatched(sample) {
      const watch = watchSources(plan, () => true);
      watch.add(sample);
      return watch.findings('the sample');
    },
    watch: () => watchSources(plan, ({ file }) => !file?.isConnectors),
    run: (document, runOptions = {}) =>
      runGroups(groups, document, openDocument(document, rootKeys, runOptions), (unit) => unit),
    outline: compileOutline(plan),
  };
}

/** Checking has put the rows, and the keys of each, in one order. */
function fingerprintOf({ layers, tables }: Plan): string {
  const [first, ...extensions] = layers.map(({ rows, removed }) => ({
    rows: rows.map(({ content: { description: _note, optional: _, ...row } }) => row),
    removed: removed.map(({ content }) => content).sort((a, b) => a - b),
  }));
  const meaning = {
    tables: tables.map(asReleased),
    rows: first?.rows,
    ...(extensions.length > 0 && { extensions }),
  };
  return createHash('sha256').update(JSON.stringify(meaning)).digest('hex').slice(0, 32);
}

/** A built-in table that has only grown gives a mapping the same rows, so no new scan is due. */
function asReleased(table: Table): Table {
  const fields = table.fields
    .filter(({ replaceable }) => !replaceable)
    .map(({ widenedFrom, ...field }) => ({ ...field, type: widenedFrom ?? field.type }));
  return { ...table, fields };
}

function keysRead({ usage, factories }: Plan, path: readonly string[]): string[] | undefined {
  if (usage.processed.some((element) => startsWith(path, element.filter(isKey)))) return undefined;
  const below = factories
    .flatMap(({ branch }) => plainPaths(branch.path))
    .filter((other) => other.length > path.length);
  const { keys, isWhole } = keysReadAt(path, [...usage.reads.map((read) => read.path), ...below]);
  return isWhole ? undefined : [...keys];
}
