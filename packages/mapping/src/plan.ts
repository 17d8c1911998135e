import { combineLayers } from './check/combine.ts';
import type { Finding } from './check/findings.ts';
import { type Layer, readLayers } from './check/layers.ts';
import { Registry } from './check/table-registry.ts';
import type { CompileOptions, MappingSource } from './records.ts';
import { compileCondition } from './rows/condition.ts';
import { buildGroups, type Group } from './rows/groups.ts';
import { compileNode, type Factory } from './rows/node.ts';
import { keysReadAt } from './rows/reads.ts';
import type { Usage } from './rows/scope.ts';
import { compileValue } from './rows/value.ts';
import type { Table } from './tables.ts';

/** A checked mapping, ready to compile. It can run if no finding is an error. */
export interface Plan {
  /** In the order of their lines. */
  readonly findings: readonly Finding[];
  /** The mappings that it extends, and last its own. */
  readonly layers: readonly Layer[];
  readonly tables: readonly Table[];
  readonly factories: readonly Factory[];
  readonly groups: readonly Group[];
  readonly usage: Usage;
  /** The keys that it reads at the top of a document. */
  readonly rootKeys: readonly string[];
}

export function planMapping(source: MappingSource, options: CompileOptions): Plan {
  const findings: Finding[] = [];
  const layers = readLayers(source, options, findings);
  const { site } = layers.at(-1) as Layer;
  const hasBadRows = findings.some(({ severity }) => severity === 'error');
  const reported = findings.length;
  const registry = new Registry(options, layers);
  const branches = combineLayers(layers, registry);

  const usage: Usage = {
    reads: [],
    parameters: new Set(),
    lookups: new Set(),
    processed: [],
    numbered: [],
  };
  const isLayered = layers.length > 1;
  const shared = { registry, options, usage, isLayered, compileValue, compileCondition };
  const factories: Factory[] = [];
  for (const branch of branches) {
    const parent = factories.find((factory) => factory.branch === branch.parent);
    const scope = { ...shared, site: branch.site, nodePath: branch.path };
    factories.push(compileNode(branch, factories.length, parent, scope));
  }

  const used = [...registry.own(), ...factories.map(({ node }) => node.table), ...usage.lookups];
  const tables = registry.ordered(used, site.at('tables'));
  const walked = factories.map(({ branch }) => branch.path);
  const reads = usage.reads.map(({ path }) => path);
  const groups = buildGroups({ factories, registry, tables, reads, walked });
  if (findings.length === 0 && factories.length === 0) {
    site
      .at('mappings')
      .error('The mapping has no RecordNode, so it would make no records. Add one.');
  }

  return {
    // A row that could not be read leaves gaps, and warnings about those would mislead.
    findings: tidy(
      findings.filter(
        (each, index) => !hasBadRows || index < reported || each.severity === 'error',
      ),
    ),
    layers,
    tables,
    factories,
    groups,
    usage,
    rootKeys: [...keysReadAt([], [...reads, ...walked]).keys],
  };
}

function tidy(findings: readonly Finding[]): Finding[] {
  const distinct = new Map(findings.map((finding) => [JSON.stringify(finding), finding]));
  return [...distinct.values()].sort(
    (a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.sequence ?? 0) - (b.sequence ?? 0),
  );
}
