import { handOverItems, linkProduct } from '@shelfsync/commerce';
import type { Invocation, Outcome } from '../../action.ts';
import { runEach } from '../sync/run-each.ts';

interface Options {
  readonly dryRun?: boolean;
}

export function link(
  invocation: Invocation,
  name: string,
  externalId: string,
  itemNo: string,
  { dryRun }: Options,
): Promise<Outcome> {
  return runEach(
    invocation,
    { names: [name], dryRun, offline: true },
    (database, connection, options) =>
      linkProduct(database, connection, externalId, itemNo, options),
  );
}

export function handOver(
  invocation: Invocation,
  from: string,
  to: string,
  { dryRun }: Options,
): Promise<Outcome> {
  return runEach(
    invocation,
    { names: [to], dryRun, offline: true },
    (database, connection, options) => handOverItems(database, from, connection, options),
  );
}
