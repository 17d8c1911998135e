import { expect, test } from 'vitest';
import { numbered, shop } from './shop.ts';

test.each([
  ['plainPermalinks', {}, /HTML page.*permalinks are not set to Plain/],
  ['plainHttp', { url: 'http://localhost/shop' }, /ignores a key over plain http/],
  ['dropsAuthorization', {}, /set queryStringAuth: true/],
])('the mistake %s is named', async (mistake, settings, advice) => {
  const { sync } = await shop([], { mistake }, settings);
  expect((await sync()).error).toMatch(advice);
});

test('queryStringAuth gets past a server that drops the header, and is not stored', async () => {
  const settings = { queryStringAuth: true };
  const { store, sync, sql } = await shop(numbered(2), { mistake: 'dropsAuthorization' }, settings);
  expect((await sync()).counts.created).toBe(2);
  store.fail({ status: 403 });
  const kept = JSON.stringify([await sync(), await sql('select * from shelfsync_message')]);
  expect(kept).toContain('consumer_key');
  expect(kept).not.toMatch(/ck_simulated|cs_simulated/);
});

test('tax settings that fail cost nothing else, and erase nothing', async () => {
  const { store, sync, rows } = await shop(numbered(1), { pricesIncludeTax: true });
  await sync();
  store.catalogue.update('1', { title: 'Renamed' });
  store.fail({ status: 500 }, { times: 99, when: ({ url }) => url.endsWith('/tax') });
  expect((await sync()).warnings).toEqual([expect.stringContaining('left as it was')]);
  expect(await rows('item_extension')).toMatchObject([
    { title: 'Renamed', prices_include_tax: true },
  ]);
});
