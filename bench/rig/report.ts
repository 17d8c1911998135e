import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { drawChart } from './chart.ts';
import { onPostgres, POSTGRES_URL } from './database.ts';
import { type Figure, show } from './figure.ts';

const PAGE = new URL('../../docs/performance.md', import.meta.url);
const CHART = new URL('../../docs/performance.svg', import.meta.url);
const FIGURES = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s;

export const TABLE_HEAD = '| Measure | Result | Target | Met |\n|---|---|---|---|';

export function tableRow({ measure, result, target, isMet }: Figure): string {
  const verdict = isMet ? 'Yes' : '**No**';
  return `| ${measure} | ${result} | ${target} | ${isMet === undefined ? '' : verdict} |`;
}

export async function describeMachine(): Promise<string> {
  const [postgres] = POSTGRES_URL ? await onPostgres('show server_version') : [];
  const parts = [
    `${availableParallelism()} cores of ${cpus()[0]?.model}`,
    `${show(totalmem() / 2 ** 30)} GB of memory`,
    type(),
    `Node ${process.versions.node}`,
    ...(postgres ? [`PostgreSQL ${String(postgres.server_version).split(' ')[0]}`] : []),
  ];
  return `Measured on ${parts.join(', ')}.`;
}

/** Writes the table and the chart together, so that they never disagree. */
export function updateDocs(figures: readonly Figure[], machine: string): void {
  const table = [TABLE_HEAD, ...figures.map(tableRow), '', machine, ''].join('\n');
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(FIGURES, () => table),
  );
  writeFileSync(CHART, drawChart(figures.flatMap(({ bars }) => bars ?? [])));
}
