import { createReadStream } from 'node:fs';

/** Reads a text file's lines, a chunk's worth at a time, leaving out the blank ones. */
export async function* readLines(path: string): AsyncGenerator<string[]> {
  let unfinished = '';
  for await (const chunk of createReadStream(path, 'utf8')) {
    const [head = '', ...others] = (chunk as string).split('\n');
    const lines = [unfinished + head, ...others];
    unfinished = lines.pop() ?? '';
    yield lines.filter(hasText);
  }
  if (hasText(unfinished)) yield [unfinished];
}

function hasText(line: string): boolean {
  return /\S/.test(line);
}
