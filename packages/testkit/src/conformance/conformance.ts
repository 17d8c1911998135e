import type { Prepared } from '../recording/replay.ts';
import { checkBadRecord } from './bad-record.ts';
import type { CheckResult } from './check-result.ts';
import { checkFaults } from './faults.ts';
import { checkIncompleteScan } from './incomplete-scan.ts';
import { checkResume } from './resume.ts';
import { checkSecondRun } from './second-run.ts';
import { checkSecrets } from './secrets.ts';
import { prepareSubject, type Subject, type SubjectOptions } from './subject.ts';

const CHECKS = {
  secondRun: { rule: 'a second run changes nothing', run: checkSecondRun },
  resume: { rule: 'resuming from each checkpoint gives the same rows', run: checkResume },
  faults: { rule: 'a 429, a 500 or a cut body at each call loses nothing', run: checkFaults },
  badRecord: { rule: 'one bad record is isolated', run: checkBadRecord },
  incompleteScan: { rule: 'an incomplete scan deletes nothing', run: checkIncompleteScan },
  secrets: { rule: 'no secret leaks', run: checkSecrets },
} satisfies Record<string, { rule: string; run(subject: Subject): Promise<CheckResult> }>;

const NAMES = Object.keys(CHECKS) as ConformanceCheck[];

export type ConformanceCheck = keyof typeof CHECKS;

export interface ConformanceOptions<Settings = unknown> extends SubjectOptions<Settings> {
  /** The checks that cannot apply to this connector, each with the reason. */
  readonly skip?: Readonly<Partial<Record<ConformanceCheck, string>>>;
}

export interface ConformanceReport {
  readonly passed: readonly ConformanceCheck[];
  readonly skipped: readonly ConformanceCheck[];
}

export class ConformanceError extends Error {
  override readonly name = 'ConformanceError';
  readonly code = 'CONFORMANCE';
  /** For each check that failed or could not apply: what was seen, and what to do. */
  readonly failures: Readonly<Partial<Record<ConformanceCheck, string>>>;

  constructor(connector: string, failures: ConformanceError['failures']) {
    const reports = NAMES.filter((name) => name in failures).map(
      (name) => `${name}: ${CHECKS[name].rule}\n  ${failures[name]}`,
    );
    const heading = `The connector ${connector} fails ${reports.length} of ${NAMES.length} checks.`;
    super([heading, ...reports].join('\n\n'));
    this.failures = failures;
  }
}

/**
 * Replays a connector's recordings in many ways, and throws a `ConformanceError` that lists
 * every check that it fails. A check that cannot apply fails too, unless `skip` names it.
 */
export async function checkConformance<Settings>(
  options: ConformanceOptions<Settings> & Prepared,
): Promise<ConformanceReport> {
  const skipped = skippedBy(options);
  const wanted = NAMES.filter((name) => !skipped.includes(name));
  if (wanted.length === 0) throw new TypeError('skip: it leaves nothing to check.');
  const subject = await prepareSubject(options);

  const failures: Partial<Record<ConformanceCheck, string>> = {};
  for (const name of wanted) {
    const result = await CHECKS[name].run(subject);
    if (result.outcome === 'failed') failures[name] = `${result.seen}\n  ${result.advice}`;
    if (result.outcome === 'inapplicable') {
      const otherwise = `If it can never apply, pass skip: { ${name}: 'the reason' }.`;
      failures[name] = `This cannot be checked. ${result.seen}\n  ${result.advice} ${otherwise}`;
    }
  }
  if (Object.keys(failures).length > 0)
    throw new ConformanceError(options.connector.name, failures);
  return { passed: wanted, skipped };
}

function skippedBy({ skip = {} }: Pick<ConformanceOptions, 'skip'>): ConformanceCheck[] {
  for (const [name, reason] of Object.entries(skip)) {
    if (!Object.hasOwn(CHECKS, name)) {
      throw new TypeError(`skip: there is no check named ${name}, only ${NAMES.join(', ')}.`);
    }
    if (typeof reason !== 'string' || reason.trim() === '') {
      throw new TypeError(`skip: say in words why ${name} cannot apply.`);
    }
  }
  return NAMES.filter((name) => name in skip);
}
