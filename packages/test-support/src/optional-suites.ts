import { createHash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { CHROMIUM } from './chromium.ts';
import { PGBOUNCER } from './programs.ts';
import { noPublicData, publicData } from './public-data.ts';
import { noSlowSuite } from './slow-suite.ts';

const OPTIONAL_SUITES = [
  {
    name: 'slow',
    missing: noSlowSuite && 'TEST_SLOW is not set',
  },
  {
    name: 'public-data',
    missing: noPublicData && 'TEST_PUBLIC_DATA is not set; see CONTRIBUTING.md',
  },
  {
    name: 'postgres',
    missing: !process.env.TEST_DATABASE_URL && 'TEST_DATABASE_URL is not set',
  },
  {
    name: 'pgbouncer',
    missing: !(PGBOUNCER && process.env.TEST_DATABASE_URL) && 'they need pgbouncer and PostgreSQL',
  },
  {
    name: 'browser',
    missing: (!CHROMIUM || noSlowSuite) && 'they need chromium on PATH, and TEST_SLOW',
  },
  {
    name: 'vendure',
    missing: !process.env.TEST_VENDURE && 'TEST_VENDURE is not set; see scripts/install-vendure.js',
  },
];

/** Says which suites cannot run here, and fails if REQUIRE_SUITES names one of them. */
export function setup(): void {
  const required = process.env.REQUIRE_SUITES?.split(',') ?? [];
  for (const { name, missing } of OPTIONAL_SUITES) {
    if (!missing) continue;
    if (required.includes(name))
      throw new Error(`The ${name} suites are required, but ${missing}.`);
    console.warn(`Skipping the ${name} suites: ${missing}.`);
  }
}

/** Stands for what tests use from outside the checkout, which turbo cannot see for itself. */
export function hashOfMachine(): string {
  const data = noPublicData
    ? []
    : readdirSync(publicData('.'), { recursive: true, encoding: 'utf8' });
  const programs = [CHROMIUM, PGBOUNCER].filter((path) => path !== undefined);
  const files = [...programs, ...data.sort().map(publicData)].map((path) => {
    const { size, mtimeMs } = statSync(path);
    return [path, size, mtimeMs];
  });
  return createHash('sha256')
    .update(JSON.stringify([process.version, files]))
    .digest('hex');
}
