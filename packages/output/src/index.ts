export { printable, printableJson } from './printable.ts';
export {
  bold,
  type Cell,
  cyan,
  dim,
  green,
  Printer,
  red,
  type Styled,
  type Text,
  withCommas,
  yellow,
} from './printer.ts';
export {
  derivedKeysNote,
  durationMsOf,
  printRunSummary,
  streamLabel,
  styledStatus,
  takeoverNote,
} from './run-summary.ts';
export { cutToWidth } from './width.ts';
export { clockTime, counted, relativeTime, shortened } from './wording.ts';
