import type { StreamInfo } from '@shelfsync/connector-kit';
import type { Pass, StreamState } from '@shelfsync/database';
import type { ConnectionStream } from '../connection.ts';

/** A scan also finds the changes that move no timestamp, so it is worth a few calls more. */
const CHEAP_SCAN_CALLS = 10;
/** A checkpoint that the store no longer honours must not hold a stream up for ever. */
const MAX_STALLS = 3;
const HOUR_MS = 60 * 60 * 1000;

export interface Choice {
  readonly mode: Pass['mode'];
  readonly reason: string;
  /** The interrupted pass to go on with. */
  readonly resumes?: Pass;
}

export interface PassInputs {
  readonly stream: ConnectionStream;
  readonly state: StreamState;
  readonly info: StreamInfo;
  readonly asked: Pass['mode'] | undefined;
  readonly now: number;
}

/** Decides whether a run scans in full or reads changes, and whether it starts afresh. */
export function choosePass(inputs: PassInputs): Choice {
  const { pass } = inputs.state;
  const due = chooseMode(inputs);
  if (!pass || !isResumable(pass, due, inputs)) return due;
  return { mode: pass.mode, reason: 'resumed where the last run stopped', resumes: pass };
}

function isResumable(pass: Pass, due: Choice, { stream, asked, now }: PassInputs): boolean {
  if (pass.checkpoint === undefined || pass.stalls >= MAX_STALLS) return false;
  if (pass.mode !== due.mode) return false;
  const ageMs = now - pass.startedAt;
  // Whoever asks for a scan wants the store as it is now, unless they are only trying again.
  if (asked === 'full') return pass.asked === true && ageMs < HOUR_MS;
  return ageMs < Math.max(stream.fullEveryMs, HOUR_MS);
}

function chooseMode({ stream, state, info, asked, now }: PassInputs): Choice {
  const full = (reason: string): Choice => ({ mode: 'full', reason });
  if (asked === 'full') return full('asked for');
  if (!stream.changes) return full('the connector cannot read changes alone');
  if (state.watermark === null) return full('no scan has completed yet');
  if (asked === 'incremental') return { mode: 'incremental', reason: 'asked for' };
  if (state.scannedAt === null) return full('the mapping or its parameters changed');
  if (state.pass?.mode === 'full') return full('the last scan did not complete');
  if (Math.abs(now - Date.parse(state.scannedAt)) >= stream.fullEveryMs) {
    return full('the last scan is older than fullEvery');
  }
  const scanCalls = info.scanCalls ?? stream.scanCallsIn?.(state.bookmark);
  if ((scanCalls ?? Number.POSITIVE_INFINITY) <= CHEAP_SCAN_CALLS) {
    return full('a scan takes only a few calls');
  }
  return { mode: 'incremental', reason: 'the last scan is recent' };
}
