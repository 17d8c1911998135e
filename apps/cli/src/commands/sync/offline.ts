import { reprocessMessages, retryRejects } from '@shelfsync/sync';
import type { Invocation, Outcome } from '../../action.ts';
import { runEach } from './run-each.ts';

export function retry(invocation: Invocation, names: readonly string[]): Promise<Outcome> {
  return runEach(invocation, { names, offline: true }, retryRejects);
}

export function reprocess(invocation: Invocation, names: readonly string[]): Promise<Outcome> {
  return runEach(invocation, { names, offline: true }, reprocessMessages);
}
