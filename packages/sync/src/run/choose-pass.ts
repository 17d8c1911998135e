import type { Store } from '@shelfsync/connector-kit';
import type { ConnectionState, Pass } from '@shelfsync/database';
import type { Connection } from '../connection.ts';

/** A scan also finds the changes that move no timestamp, so it is worth a few calls more. */
const CHEAP_SCAN_CALLS = 10;
/** A checkpoint that the store no longer honours must not hold a connection up for ever. */
const MOST_STALLS = 3;
const HOUR_MS = 60 * 60 * 1000;

export interface Choice {
  readonly mode: Pass['mode'];
  readonly reason: string;
  /** The interrupted pass to go on with. */
  readonly resumes?: Pass;
}

export interface Situation {
  readonly connection: Connection;
  readonly state: ConnectionState;
  readonly store: Store;
  readonly asked: Pass['mode'] | undefined;
  readonly now: number;
}

/** Decides whether a run scans in full or reads changes, and whether it starts afresh. */
export function choosePass(situation: Situation): Choice {
  const { pass } = situation.state;
  const due = chooseMode(situation);
  if (!pass || !isResumable(pass, due, situation)) return due;
  return { mode: pass.mode, reason: 'resumed where the last run stopped', resumes: pass };
}

function isResumable(pass: Pass, due: Choice, { connection, asked, now }: Situation): boolean {
  if (pass.checkpoint === undefined || pass.stalls >= MOST_STALLS) return false;
  if (pass.mode !== due.mode) return false;
  const ageMs = now - pass.startedAt;
  // Whoever asks for a scan wants the store as it is now, unless they are only trying again.
  if (asked === 'full') return pass.asked === true && ageMs < HOUR_MS;
  return ageMs < Math.max(connection.fullEveryMs, HOUR_MS);
}

function chooseMode({ connection, state, store, asked, now }: Situation): Choice {
  const full = (reason: string): Choice => ({ mode: 'full', reason });
  if (asked === 'full') return full('asked for');
  if (!connection.connector.changes) return full('the connector cannot read changes alone');
  if (state.watermark === null) return full('no scan has completed yet');
  if (asked === 'incremental') return { mode: 'incremental', reason: 'asked for' };
  if (state.scannedAt === null) return full('the mapping or its parameters changed');
  if (state.pass?.mode === 'full') return full('the last scan did not complete');
  if (Math.abs(now - Date.parse(state.scannedAt)) >= connection.fullEveryMs) {
    return full('the last scan is older than fullEvery');
  }
  if ((store.scanCalls ?? Number.POSITIVE_INFINITY) <= CHEAP_SCAN_CALLS) {
    return full('a scan takes only a few calls');
  }
  return { mode: 'incremental', reason: 'the last scan is recent' };
}
