// Measures what docs/performance.md reports: npm run bench -- [measure…] [--scale 0.1] [--rounds 1]
import { Argument, Command, InvalidArgumentError } from 'commander';
import { againstBaseline, withLatency } from './measures/against-baseline.ts';
import { calls, throttling } from './measures/calls.ts';
import { growth } from './measures/growth.ts';
import { help } from './measures/help.ts';
import { mapping } from './measures/mapping.ts';
import { orderCalls, orderMemory } from './measures/orders.ts';
import { connections, variations } from './measures/overlap.ts';
import { quota } from './measures/quota.ts';
import { webhooks } from './measures/webhooks.ts';
import { POSTGRES_URL } from './rig/database.ts';
import type { Figure, Measure, Size } from './rig/figure.ts';
import { describeMachine, TERMINAL_HEAD, terminalRow, updateDocs } from './rig/report.ts';

const MEASURES: Record<string, Measure> = {
  latency: withLatency,
  quota,
  sqlite: (size) => againstBaseline('SQLite', size),
  postgres: (size) => againstBaseline('PostgreSQL', size),
  mapping,
  growth,
  calls,
  throttling,
  orders: orderCalls,
  'order-memory': orderMemory,
  variations,
  connections,
  webhooks,
  help,
};
const NAMES = Object.keys(MEASURES);
const FULL_SIZE: Size = { scale: 1, rounds: 3 };

function positive(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

const command = new Command('npm run bench --')
  .addArgument(new Argument('[measure...]', 'all, unless some are named').choices(NAMES))
  .option('--scale <factor>', 'multiplies the size of each store', positive, FULL_SIZE.scale)
  .option('--rounds <count>', 'pairs of runs for each ratio', positive, FULL_SIZE.rounds)
  .parse();
const size = command.opts<Size>();
const chosen = new Set(command.args.length > 0 ? command.args : NAMES);
if (!POSTGRES_URL && chosen.delete('postgres')) {
  console.error('PostgreSQL is skipped. To measure it, set TEST_DATABASE_URL.');
}

const machine = await describeMachine();
const figures: Figure[] = [];
console.log(TERMINAL_HEAD);
for (const [name, measure] of Object.entries(MEASURES)) {
  if (!chosen.has(name)) continue;
  for await (const figure of measure(size)) {
    figures.push(figure);
    console.log(terminalRow(figure));
  }
}
console.log(`\n${machine}`);

if (chosen.size === NAMES.length && size.scale === 1 && size.rounds >= FULL_SIZE.rounds) {
  updateDocs(figures, machine);
  console.error('README.md and docs/performance.md now hold these figures.');
}
