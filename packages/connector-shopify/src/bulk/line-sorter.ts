import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { compareNumericIds } from '../ids.ts';
import { readLines } from './lines.ts';

/** How much text is held in memory before it goes to disk. */
const RUN_LENGTH = 4_000_000;

/** Small, because all runs are open at once. */
const RUN_CHUNK_BYTES = 16 * 1024;

/** The ASCII record separator, which JSON never holds unescaped. */
const SEPARATOR = '\x1e';

export interface Group {
  readonly id: string;
  readonly lines: string[];
}

interface Run {
  readonly groups: AsyncGenerator<Group, undefined>;
  head: Group | undefined;
}

/** An external merge sort. It takes lines in any order and gives them back grouped by id. */
export class LineSorter {
  readonly #folder: string;
  readonly #runLength: number;
  readonly #runPaths: string[] = [];
  readonly #buffer = new Map<string, string[]>();
  #bufferLength = 0;

  constructor(folder: string, runLength = RUN_LENGTH) {
    this.#folder = folder;
    this.#runLength = runLength;
  }

  async add(entries: Iterable<{ id: string; line: string }>): Promise<void> {
    for (const { id, line } of entries) {
      const lines = this.#buffer.get(id);
      if (lines) lines.push(line);
      else this.#buffer.set(id, [line]);
      this.#bufferLength += line.length;
    }
    if (this.#bufferLength >= this.#runLength) await this.flush();
  }

  /** Writes what is held as one sorted run, with one line for each id. */
  async flush(): Promise<void> {
    const groups = [...this.#buffer].sort(([a], [b]) => compareNumericIds(a, b));
    const text = groups.map(([id, lines]) => [id, ...lines].join(SEPARATOR)).join('\n');
    this.#buffer.clear();
    this.#bufferLength = 0;
    const path = join(this.#folder, `run-${this.#runPaths.length}`);
    this.#runPaths.push(path);
    await writeFile(path, text);
  }

  /** Merges all that has been flushed, in order of id. */
  async *groups(): AsyncGenerator<Group> {
    const runs: Run[] = this.#runPaths.map((path) => ({
      groups: readRun(path),
      head: undefined,
    }));
    try {
      for (const run of runs) await advance(run);
      for (let id = minId(runs); id !== undefined; id = minId(runs)) {
        const lines: string[] = [];
        for (const run of runs) {
          if (run.head?.id !== id) continue;
          lines.push(...run.head.lines);
          await advance(run);
        }
        yield { id, lines };
      }
    } finally {
      await Promise.all(runs.map(({ groups }) => groups.return(undefined)));
    }
  }
}

async function* readRun(path: string): AsyncGenerator<Group, undefined> {
  for await (const chunk of readLines(path, RUN_CHUNK_BYTES)) {
    for (const group of chunk) {
      const [id = '', ...lines] = group.split(SEPARATOR);
      yield { id, lines };
    }
  }
}

async function advance(run: Run): Promise<void> {
  run.head = (await run.groups.next()).value;
}

function minId(runs: readonly Run[]): string | undefined {
  let least: string | undefined;
  for (const { head } of runs) {
    if (head && (least === undefined || compareNumericIds(head.id, least) < 0)) least = head.id;
  }
  return least;
}
