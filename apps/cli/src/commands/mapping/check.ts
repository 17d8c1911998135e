import { loadConfig, prepareConnections } from '@shelfsync/config';
import { EXIT, UsageError } from '@shelfsync/config/errors';
import { defaultConfigFile } from '@shelfsync/config/find';
import {
  type Finding,
  formatFinding,
  type Json,
  MappingError,
  mapsNothing,
  nothingMapped,
} from '@shelfsync/mapping';
import { counted, green, red, yellow } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { optionalConfig } from './config.ts';
import { loadMapping, readResponse } from './inputs.ts';

interface CheckOptions {
  readonly mapping?: string;
  readonly sample?: string;
  readonly profile?: string;
  readonly strict?: boolean;
}

export async function check(
  invocation: Invocation,
  first: string | undefined,
  second: string | undefined,
  options: CheckOptions,
): Promise<Outcome> {
  const given = [options.mapping, first, second, options.sample];
  const [name, response, extra] = given.filter((each) => each !== undefined);
  if (extra !== undefined || (name !== undefined && name === options.sample && !response)) {
    throw new UsageError('Name one mapping and, after it, at most one sample response.');
  }
  const sample = response === undefined ? undefined : await readResponse(response);
  const findings = await orProblems(
    name === undefined ? checkConfigured(invocation) : checkOne(invocation, name, sample, options),
  );

  const errors = findings.filter(({ severity }) => severity === 'error');
  const warnings = findings.filter(({ severity }) => severity === 'warning');
  const ok = errors.length === 0 && !(options.strict && warnings.length > 0);
  const { out } = invocation;
  for (const finding of findings) {
    const paint = finding.severity === 'error' ? red : yellow;
    out.line(paint(`${finding.severity}: `), formatFinding(finding));
  }
  if (findings.length === 0) out.line(green('No problems.'));
  else out.line(`${counted(errors.length, 'error')}, ${counted(warnings.length, 'warning')}.`);
  return { json: { ok, errors, warnings }, exitCode: ok ? EXIT.done : EXIT.usage };
}

async function orProblems(checking: Promise<Finding[]>): Promise<readonly Finding[]> {
  try {
    return await checking;
  } catch (error) {
    if (error instanceof MappingError) return error.problems;
    throw error;
  }
}

async function checkOne(
  invocation: Invocation,
  name: string,
  sample: Json | undefined,
  { profile }: CheckOptions,
): Promise<Finding[]> {
  const mapping = await loadMapping(name, await optionalConfig(invocation, profile));
  if (mapsNothing(mapping)) return [...mapping.findings, nothingMapped(mapping)];
  return [...mapping.findings, ...(sample === undefined ? [] : mapping.unmatched(sample))];
}

async function checkConfigured({ configFile }: Invocation): Promise<Finding[]> {
  const file = configFile ?? defaultConfigFile();
  if (file === undefined) {
    throw new UsageError('Name a mapping file, or run this in the folder of a config.');
  }
  const config = await loadConfig({ file, without: ['worker', 'credentials'] });
  return (await prepareConnections(config)).flatMap(({ name, mappings }) =>
    [...mappings.values()]
      .flatMap(({ findings }) => findings)
      .map((finding) => ({ file: `connections.${name}`, ...finding })),
  );
}
