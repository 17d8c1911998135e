export {
  type Exchange,
  type Recording,
  RecordingError,
  type Replayed,
  type ReplayOptions,
  readRecording,
  replay,
} from '@shelfsync/testkit/recording';
