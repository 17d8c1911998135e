const MAX_BYTES = 255;
const MAX_EXTENSION_LENGTH = 16;
// Direction controls are among these because they can make "gpj.exe" look like "exe.jpg".
const UNSAFE = /[<>:"|?*\p{Cc}\p{Cs}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)/i;

/**
 * A name that is safe to join to a folder on Linux, macOS and Windows: no path, no control
 * characters, not hidden, not a device, and at most 255 bytes. The fallback is for when none is left.
 */
export function safeFilename(filename: string | undefined, fallback = 'download'): string {
  const name = trimEdges(baseName(filename ?? '').replace(UNSAFE, '_'));
  if (name === '') return fallback;
  const short = cutToBytes(name, MAX_BYTES);
  return WINDOWS_DEVICE.test(short) ? `_${cutToBytes(short, MAX_BYTES - 1)}` : short;
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** A leading dot hides a file, a leading dash reads as an option, and Windows drops trailing dots. */
function trimEdges(name: string): string {
  let end = name.length;
  while (end > 0 && /[.\s]/.test(name.charAt(end - 1))) end--;
  return name.slice(0, end).replace(/^[.\s~-]+/, '');
}

function cutToBytes(name: string, maxBytes: number): string {
  if (Buffer.byteLength(name) <= maxBytes) return name;
  const dot = name.lastIndexOf('.');
  const extension = dot > 0 && name.length - dot <= MAX_EXTENSION_LENGTH ? name.slice(dot) : '';
  const room = new Uint8Array(maxBytes - Buffer.byteLength(extension));
  const { read } = new TextEncoder().encodeInto(name, room);
  return trimEdges(name.slice(0, read)) + extension;
}
