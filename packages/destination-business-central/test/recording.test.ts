import { readdirSync, readFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { asConnection, deliverTo } from '@shelfsync/delivery';
import { readRecording, recordConnection, replayConnection } from '@shelfsync/testkit/recording';
import { expect, onTestFinished, test } from 'vitest';
import { errorResult } from '../simulator/index.ts';
import { erp, ORDERS } from './erp.ts';

test('a recording of orders holds no personal data, and replays', async () => {
  const { database, destination, put, order, simulator, sql, clock } = await erp({
    orders: ORDERS,
  });
  await put('item', { no: 'BELL' });
  await put('item_variant', { item_no: 'BELL', code: 'RED' });
  const lines = [{ item_no: 'BELL', variant_code: 'RED', unit_price: 10, discount: 1 }];
  await order({ external_id: '1' }, lines);
  await order({ external_id: '2' }, lines);
  const error = { status: 400, code: 'Application_DialogException', message: 'Not to Exampleton.' };
  simulator.onOperation(({ body }) =>
    body?.externalDocumentNumber === 'WEB-#2' ? errorResult(error) : undefined,
  );
  const folder = await mkdtemp(join(tmpdir(), 'shelfsync-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const connection = asConnection(destination());
  const run = (_, __, options) => deliverTo(database, destination(), options);

  const { counts } = await recordConnection(database, connection, folder, { clock }, run);
  expect(counts).toMatchObject({ created: 3, rejected: 1 });
  const files = readdirSync(join(folder, 'erp')).map((name) =>
    readFileSync(join(folder, 'erp', name)),
  );
  expect(files.join()).not.toMatch(/Surname|Example Street|Exampleton|shopper@|5550001234|78701/);

  await sql('delete from shelfsync_delivery');
  const replayed = await replayConnection(
    database,
    connection,
    await readRecording(folder, 'erp'),
    {},
    run,
  );
  expect(replayed).toMatchObject({ unexpected: undefined, unused: [], run: { counts } });
});
