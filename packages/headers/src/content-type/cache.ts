import { emptyParameters, Fault } from '../grammar.ts';
import { type ContentType, scanStrict } from './strict.ts';

const SLOTS = 64;
const MAX_CACHED_LENGTH = 128;

interface Slot {
  header: string;
  /** Filled when the header comes a second time, so that one-off headers cost next to nothing. */
  parsed: { type: string; entries: [name: string, value: string][] } | undefined;
}

const slots: Slot[] = Array.from({ length: SLOTS }, () => ({ header: '', parsed: undefined }));

/** `scanStrict`, remembering recent headers. Every result is a new object, the caller's to keep. */
export function scanStrictCached(header: string): ContentType | Fault {
  const slot = slotFor(header);
  if (slot === undefined) return scanStrict(header);
  if (slot.header !== header) {
    slot.header = header;
    slot.parsed = undefined;
    return scanStrict(header);
  }
  if (slot.parsed === undefined) {
    const result = scanStrict(header);
    if (result instanceof Fault) return result;
    slot.parsed = { type: result.type, entries: Object.entries(result.parameters) };
    return result;
  }

  const parameters = emptyParameters();
  for (const entry of slot.parsed.entries) parameters[entry[0]] = entry[1];
  return { type: slot.parsed.type, parameters };
}

// A Map would hash the whole of each new string, which takes about as long as scanning it.
function slotFor(header: string): Slot | undefined {
  const { length } = header;
  if (length === 0 || length > MAX_CACHED_LENGTH) return undefined;
  const mix = length * 31 + header.charCodeAt(length >> 1) * 7 + header.charCodeAt(length - 1);
  return slots[mix % SLOTS];
}
