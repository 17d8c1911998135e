import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { drawChart } from './chart.ts';
import { onPostgres, POSTGRES_URL } from './database.ts';
import { type Figure, show } from './figure.ts';

const ROOT = new URL('../../', import.meta.url);
const FIGURES = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s;

const row = (...cells: string[]) => `| ${cells.join(' | ')} |`;
const head = (...titles: string[]) => `${row(...titles)}\n|${'---|'.repeat(titles.length)}`;

/** Targets are for whoever works on the code, so only the terminal shows them. */
export const TERMINAL_HEAD = head('Measure', 'Result', 'Target', 'Met');

export function terminalRow({ measure, result, target, isMet }: Figure): string {
  const verdict = isMet ? 'Yes' : '**No**';
  return row(measure, result, target, isMet === undefined ? '' : verdict);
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

/** Writes the tables and the chart together, so that they never disagree. */
export function updateDocs(figures: readonly Figure[], machine: string): void {
  const bars = figures.flatMap((figure) => figure.bars ?? []);
  const seconds = (value: number) => `${show(value, 1)} s`;
  replaceFigures('docs/performance.md', [
    head('Measure', 'Result'),
    ...figures.map(({ measure, result }) => row(measure, result)),
    '',
    machine,
  ]);
  replaceFigures('README.md', [
    head('Sync', 'shelfsync', 'The script'),
    ...bars.map(({ label, ours, baseline }) => row(label, seconds(ours), seconds(baseline))),
  ]);
  writeFileSync(new URL('docs/performance.svg', ROOT), drawChart(bars));
}

function replaceFigures(path: string, lines: readonly string[]): void {
  const file = new URL(path, ROOT);
  const page = readFileSync(file, 'utf8');
  if (!FIGURES.test(page)) throw new Error(`${path} has no <!-- figures --> section to rewrite.`);
  writeFileSync(
    file,
    page.replace(FIGURES, () => `${lines.join('\n')}\n`),
  );
}
