// nock is loaded by the first replay, and not by importing this file.

export { isOneRecording, readRecording } from './read.ts';
export { recordConnection } from './record.ts';
export {
  type Exchange,
  type Recording,
  RecordingError,
} from './recording.ts';
export {
  connectionFor,
  loadRecordings,
  type Prepared,
  type Replayed,
  type ReplayOptions,
  replay,
  rowsOf,
  withTemporaryDatabase,
} from './replay.ts';
export {
  checkFit,
  type Playback,
  replayConnection,
} from './replay-connection.ts';
