import { createHmac } from 'node:crypto';
import { createClient } from '@shelfsync/http';
import { json, serve } from '@shelfsync/test-support/loopback';
import { expect, test } from 'vitest';
import { rest } from './index.ts';

const functions = {
  parts: { path: '/parts', mapping: 'a.yaml', byIds: 'id' },
  prices: { path: '/prices', mapping: 'b.yaml' },
  send: { path: '/send' },
};
const written = (webhooks) => ({ baseUrl: 'https://example.com', functions, webhooks });
const settingsWith = (webhooks) => rest.settings.parse(written({ secret: 's', ...webhooks }));
const delivery = (body, headers = {}) => ({ headers, body: Buffer.from(body) });
const { verify, cues } = rest.webhooks;

test('a delivery is verified by an HMAC, or by a secret header', () => {
  const hmac = { header: 'X-Hub-Signature', encoding: 'hex', prefix: 'sha256=' };
  const signature = `sha256=${createHmac('sha256', 'key').update('{}').digest('hex')}`;
  const signed = delivery('{}', { 'x-hub-signature': signature });
  const keyed = delivery('{}', { 'x-token': 'key' });
  const verdicts = (settings) =>
    [signed, keyed].flatMap((it) => ['key', 'other'].map((secret) => verify(it, secret, settings)));
  expect(verdicts(settingsWith({ hmac }))).toEqual([true, false, false, false]);
  expect(verdicts(settingsWith({ secretHeader: 'X-Token' }))).toEqual([false, false, true, false]);
});

test('its topic picks the events, and a stream that cannot read by id is run', () => {
  const events = [
    { topics: ['part.saved', 'part.gone'], stream: 'parts', ids: '/data/id' },
    { topics: 'price.saved', stream: 'prices', ids: '/data/id' },
  ];
  const inBody = settingsWith({ secretHeader: 'X', topicPath: '/type', events });
  const inHeader = settingsWith({ secretHeader: 'X', topicHeader: 'X-Topic', events });
  const about = (type) => delivery(`{"type":"${type}","data":{"id":7}}`, { 'x-topic': type });
  for (const settings of [inBody, inHeader]) {
    expect(cues(about('part.gone'), settings)).toEqual([{ stream: 'parts', ids: ['7'] }]);
    expect(cues(about('price.saved'), settings)).toEqual([{ stream: 'prices' }]);
    expect(cues(about('other'), settings)).toEqual([]);
  }
});

test('without events, any delivery runs every stream', () => {
  expect(cues(delivery('<xml/>'), settingsWith({ secretHeader: 'X' }))).toEqual([
    { stream: 'parts' },
    { stream: 'prices' },
  ]);
});

test.each([
  ['/items/id', '{"items":[{"id":9007199254740993},{"id":"a/b"},{}]}', ['9007199254740993', 'a/b']],
  ['/*/id', '[{"id":1},{"id":2}]', ['1', '2']],
  ['/ids', '{"ids":[1,null,{},1.5,"","..","a\\u0000","\\ud800"]}', ['1']],
  ['/id', '{"id":', undefined],
])('the ids at %s of %s are %j', (path, body, ids) => {
  const settings = settingsWith({ secretHeader: 'X', events: [{ stream: 'parts', ids: path }] });
  expect(cues(delivery(body), settings)).toEqual([{ stream: 'parts', ids }]);
});

test.each([
  [{}, 'needs hmac or secretHeader'],
  [{ hmac: { header: 'A' }, secretHeader: 'B' }, 'cannot stand beside hmac'],
  [{ secretHeader: 'A B' }, 'must be the name of a header'],
  [{ secretHeader: 'A', events: [{ stream: 'send' }] }, 'must name a function with a mapping'],
  [{ secretHeader: 'A', events: [{ stream: 'parts', topics: 'a' }] }, 'needs topicHeader'],
])('%j is refused', (webhooks, message) => {
  expect(rest.settings.safeParse(written(webhooks)).error?.message).toContain(message);
});

test.each([
  ['id', ['1', 'a&b=c'], ['/parts?id=1', '/parts?id=a%26b%3Dc']],
  [{ param: 'ids', size: 2 }, ['1', '2', '3'], ['/parts?ids=1,2', '/parts?ids=3']],
  [{ param: 'ids', size: 2 }, ['1', '2,3'], ['/parts?ids=1', '/parts?ids=2,3']],
])('byIds: %j reads %j in these calls', async (byIds, ids, urls) => {
  const server = await serve(json([{ id: 1 }]));
  const parts = { ...functions.parts, byIds };
  const settings = rest.settings.parse({ baseUrl: server.url, functions: { parts } });
  const context = { settings, client: createClient(rest.api(settings)), warn() {} };
  for await (const page of rest.streams(settings).parts.readByIds(context, ids)) {
    expect(page).toEqual({ document: [{ id: 1 }], mapping: 'parts' });
  }
  expect(server.requests.map(({ url }) => url.replaceAll('%2C', ','))).toEqual(urls);
});
