// nock is loaded by the first replay, and not by importing this file.

export { writeRecording } from './folder.ts';
export type { FaultPlan } from './player.ts';
export { isOneRecording, readRecording } from './read.ts';
export { recordConnection } from './record.ts';
export {
  type Exchange,
  type NoResponse,
  type RecordedRequest,
  type RecordedResponse,
  type Recording,
  RecordingError,
} from './recording.ts';
export {
  connectionFor,
  type RecordingSource,
  type Replayed,
  type ReplayOptions,
  replay,
  rowsOf,
  withTemporaryDatabase,
} from './replay.ts';
export {
  checkFit,
  type Playback,
  type PlaybackOptions,
  replayConnection,
} from './replay-connection.ts';
