import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Scratch } from './database.ts';
import { measureNodeMemory, type Timed } from './process.ts';
import type { Store } from './store.ts';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Times the built `shelfsync sync --full`, and checks what became of the products. */
export async function timeSync(
  { url, folder }: Scratch,
  store: Store,
  outcome: 'created' | 'unchanged',
): Promise<Timed> {
  const config = join(folder, 'shelfsync.config.json');
  writeFileSync(
    config,
    JSON.stringify({ database: url, connections: { bench: store.connection } }),
  );
  const timed = await measureNodeMemory(CLI, 'sync', '--full', '--json', '--config', config);
  const [{ counts }] = JSON.parse(timed.stdout).runs;
  assert.equal(counts[outcome], store.products, `Not every product was ${outcome}.`);
  return timed;
}
