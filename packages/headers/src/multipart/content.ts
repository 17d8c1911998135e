import { BodyError, show } from '../errors.ts';
import type { Part, StreamedContent } from './part.ts';

export function contentOf(part: Part): StreamedContent {
  const content = 'content' in part ? part.content : Buffer.from(part.value);
  if (!(content instanceof Uint8Array)) return content;
  return {
    size: content.length,
    async *open() {
      yield content;
    },
  };
}

/** A part's bytes. Fails, before giving the chunk at fault, on the boundary or on a wrong size. */
export async function* checkedChunks(part: Part, boundary: string): AsyncGenerator<Buffer> {
  const content = contentOf(part);
  const label = show('content' in part ? part.filename : part.name);
  const changed = (): BodyError =>
    new BodyError(
      'ERR_BODY_UNWRITABLE',
      `${label} does not have the ${content.size} bytes that were announced. Did the file change?`,
    );

  let size = 0;
  let tail = Buffer.alloc(0);
  for await (const bytes of content.open()) {
    const chunk = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const seam = Buffer.concat([tail, chunk.subarray(0, boundary.length)]);
    if (seam.includes(boundary) || chunk.includes(boundary)) {
      throw new BodyError(
        'ERR_BODY_BOUNDARY',
        `${label} contains the boundary ${show(boundary)}. Choose another, or let one be generated.`,
      );
    }
    tail = Buffer.from((chunk.length < boundary.length ? seam : chunk).subarray(-boundary.length));
    size += chunk.length;
    if (size > content.size) throw changed();
    yield chunk;
  }
  if (size < content.size) throw changed();
}
