import { CHROMIUM } from './chromium.ts';
import { noPublicData } from './public-data.ts';

const OPTIONAL_SUITES = [
  {
    name: 'public-data',
    missing: noPublicData && 'there is no ../shared/data beside this checkout',
  },
  {
    name: 'postgres',
    missing: !process.env.TEST_DATABASE_URL && 'TEST_DATABASE_URL is not set',
  },
  {
    name: 'browser',
    missing: !CHROMIUM && 'there is no chromium on PATH',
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
