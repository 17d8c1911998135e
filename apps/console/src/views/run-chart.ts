import type { Run } from '@shelfsync/database';
import { withCommas } from '@shelfsync/output';
import { html } from 'hono/html';
import type { Html } from './components.ts';
import { CHANGES } from './runs.ts';

export const RUNS_CHARTED = 24;
const CAPTION = 'Records changed in each run';
const SLOT = 10;
const BAR = 7;
const HEIGHT = 100;
/** The mark of a run that changed nothing. The smallest bar stands above it. */
const STUB = 4;

/** A bar for each run, newest on the right, stacked from the records that it changed. */
export function runChart(newestFirst: readonly Run[]): Html {
  const max = Math.max(...newestFirst.map(changesOf), 0);
  const bars = Array.from({ length: RUNS_CHARTED }, (_, slot) => {
    const run = newestFirst[RUNS_CHARTED - 1 - slot];
    return run && bar(run, slot * SLOT, max);
  });
  return html`<figure class="chart">
    <figcaption><span>${CAPTION}</span><span>${max > 0 && `peak ${withCommas(max)}`}</span></figcaption>
    <svg viewBox="0 0 ${RUNS_CHARTED * SLOT - (SLOT - BAR)} ${HEIGHT}" preserveAspectRatio="none"
      role="group" aria-label="${CAPTION}">${bars}</svg>
  </figure>`;
}

export function chartLegend(): Html {
  const keys = [...CHANGES, 'unchanged', 'failed'].map(
    (name) => html`<li class="${name}">${name}</li>`,
  );
  return html`<ul class="legend" aria-label="Colours of the charts">${keys}</ul>`;
}

/** Bars are not tab stops, since the list of runs leads to the same pages. */
function bar(run: Run, x: number, max: number): Html {
  // By square root, so that three changes still show beside a first sync of thousands.
  const height = Math.max(2 * STUB, HEIGHT * Math.sqrt(changesOf(run) / Math.max(max, 1)));
  const made = CHANGES.filter((change) => run.counts[change] > 0);
  let top = HEIGHT;
  const parts = made.map((change) => {
    const share = (height * run.counts[change]) / changesOf(run);
    top -= share;
    return html`<rect class="${change}" x="${x}" y="${top.toFixed(1)}" width="${BAR}" height="${share.toFixed(1)}"/>`;
  });
  const summary = made.map((change) => `${withCommas(run.counts[change])} ${change}`).join(', ');
  return html`<a href="/runs/${run.id}" tabindex="-1">
    <title>Run ${run.id}, ${run.status}: ${summary || 'no changes'}</title>
    ${column(run.status === 'failed' ? 'failed' : 'track', x, HEIGHT)}
    ${made.length > 0 ? parts : run.status !== 'failed' && column('unchanged', x, STUB)}
  </a>`;
}

function column(look: string, x: number, height: number): Html {
  return html`<rect class="${look}" x="${x}" y="${HEIGHT - height}" width="${BAR}" height="${height}"/>`;
}

function changesOf({ counts }: Run): number {
  return CHANGES.reduce((sum, change) => sum + counts[change], 0);
}
