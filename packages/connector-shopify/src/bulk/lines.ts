import { createReadStream } from 'node:fs';

/** The code of the error that bytes which are not UTF-8 give. */
export const NOT_UTF8 = 'ERR_ENCODING_INVALID_ENCODED_DATA';

/** Reads a text file's lines, a chunk's worth at a time, leaving out the blank ones. */
export async function* readLines(path: string, chunkBytes?: number): AsyncGenerator<string[]> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let unfinished = '';
  for await (const chunk of createReadStream(path, { highWaterMark: chunkBytes })) {
    const [head = '', ...others] = decoder.decode(chunk, { stream: true }).split('\n');
    const lines = [unfinished + head, ...others];
    unfinished = lines.pop() ?? '';
    yield lines.filter(hasText);
  }
  yield [unfinished + decoder.decode()].filter(hasText);
}

function hasText(line: string): boolean {
  return /\S/.test(line);
}
