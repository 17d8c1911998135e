import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project } from './command.ts';

const OWN_FILES = { 'shelfsync.config.yaml': 'not: [valid', 'shelfsync.db': 'my own' };

/** The temporary folder is inside the project, so that it is removed with it. */
function demo(user, ...args) {
  user.write('tmp/.keep', '');
  return user.start(['demo', ...args], { env: { TMPDIR: user.path('tmp') } }).result;
}

test("shows one product's rows in the item tables, with its stock and orders, and leaves no file behind", async () => {
  const user = project(OWN_FILES);
  const { code, stdout, stderr } = await demo(user);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toMatch(/^item .*\n.*\n {2}TARN-JACKET +Tarn Jacket +149 /m);
  expect(stdout).toMatch(/^item_extension .*\n.*\n {2}outlet .* 99 .*\n {2}web .* 149 /m);
  expect(stdout).toMatch(/^item_variant .*\n.*\n( {2}TARN-JACKET +TARN-.*\n){4}\n/m);
  expect(stdout).toMatch(/^item_variant_extension .*\n.*\n( {2}(outlet|web) .*\n){5}\n/m);
  expect(stdout).toMatch(/in Business Central:\n.*\n {2}TARN-JACKET .* RESALE +TARN-L, TARN-M/);
  expect(stdout).toMatch(/^ {2}web +TARN-S +High Street shop +3 +4$/m);
  expect(stdout).toMatch(/^ {2}outlet +1013 +TARN-L +3 +149 +44.7 +402.3$/m);

  expect(readdirSync(user.path('tmp'))).toEqual(['.keep']);
  expect(readdirSync(user.folder).sort()).toEqual([...Object.keys(OWN_FILES), 'tmp']);
  for (const [name, content] of Object.entries(OWN_FILES)) expect(user.read(name)).toBe(content);
});

test('keeps its database for other commands with --json or --keep, also twice at once', async () => {
  const user = project();
  const [{ json }, kept] = await Promise.all([demo(user, '--json'), demo(user, '--keep')]);
  expect(json.runs).toMatchObject([
    { connection: 'web', status: 'succeeded', counts: { created: 40 } },
    { connection: 'outlet', status: 'succeeded', counts: { created: 60 } },
  ]);
  expect(json.rows.item).toMatchObject([{ no: 'TARN-JACKET', unit_price: 149 }]);

  const configs = new Set([json.config, /--config "(.*)"/.exec(kept.stdout)[1]]);
  expect(configs.size).toBe(2);
  for (const config of configs) {
    const { stdout } = await user.run('messages', 'outlet', '--config', config);
    expect(stdout).toContain('/v3/catalog/products');
  }
});
