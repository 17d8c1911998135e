import { existsSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CLI, project } from './command.ts';

describe('the command line', () => {
  test('--help lists the commands, and loads no package but the parser', async () => {
    const { code, stdout } = await project().run('--help');
    expect(code).toBe(0);
    for (const name of ['init', 'check', 'sync', 'status', 'runs', 'rejects', 'messages']) {
      expect(stdout).toMatch(new RegExp(`^  ${name} `, 'm'));
    }

    const loaded = new Set([CLI]);
    const packages = new Set<string>();
    for (const file of loaded) {
      for (const [, from] of readFileSync(file, 'utf8').matchAll(/^import .*?"(.+)";$/gm)) {
        if (from.startsWith('./')) loaded.add(CLI.replace('cli.js', from));
        else if (!from.startsWith('node:')) packages.add(from);
      }
    }
    expect([...packages]).toEqual(['commander']);
  });

  test("a subcommand's help lists the shared flags, and not its parent's", async () => {
    const { stdout } = await project().run('messages', 'reprocess', '--help');
    expect(stdout).toContain('--config');
    expect(stdout).not.toContain('--run');
  });

  test.each([
    [['synk'], 'Did you mean sync?'],
    [['sync', '--full', '--incremental'], 'cannot be used with'],
    [['rejects', 'retry', '--fast'], 'See shelfsync rejects retry --help'],
    [['messages', 'reprocess', '--run', '1'], "unknown option '--run'"],
    [['runs', '--limit', '0'], 'whole number'],
    [['sync'], 'shelfsync init'],
    [['--config', 'none.yaml', 'status'], 'none.yaml: there is no such file'],
    [[], 'Name one of the commands'],
  ])('%j exits 2 with one JSON document and no stack trace', async (args, message) => {
    const { code, stderr, json } = await project().run('--json', ...args);
    expect(code).toBe(2);
    expect(json.error).toEqual({ code: 'USAGE', message: expect.stringContaining(message) });
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test('SHELFSYNC_DEBUG shows the stack trace', async () => {
    const { stderr } = await project().start(['sync'], { env: { SHELFSYNC_DEBUG: '1' } }).result;
    expect(stderr).toMatch(/^\s+at findConfigFile/m);
  });

  test("a plugin's chatter and timers neither spoil the JSON nor hold the command open", async () => {
    const { start } = project({
      'noisy.mjs': `console.log('hello'); setInterval(() => {}, 1000);
        export const processors = { same: (value) => value };`,
      'shelfsync.config.yml': {
        plugins: ['./noisy.mjs'],
        connections: { a: { connector: 'bigcommerce', storeHash: 'a', accessToken: 'b' } },
      },
    });
    const { code, json, stderr } = await start(['check', '--offline', '--json']).result;
    expect({ code, ok: json.ok, stderr }).toEqual({ code: 0, ok: true, stderr: 'hello\n' });
  });
});

describe('init', () => {
  test.each(['shelfsync.config.yaml', 'erp/stores.json'])(
    'writes %s, which lacks only its tokens',
    async (file) => {
      const { run, read, path } = project();
      const { json } = await run('init', '--config', file, '--json');
      expect(json.written[0]).toBe(path(file));
      expect(statSync(json.written[1]).mode & 0o077).toBe(0);
      expect(existsSync(new URL(/file:\/\/[^"\n]+/.exec(read(file))[0]))).toBe(true);

      expect((await run('check', '--offline', '-c', file)).code).toBe(0);
      const { code, stderr } = await run('sync', '-c', file);
      expect(code).toBe(2);
      expect(stderr).toMatch(/SHOPIFY_TOKEN is not set.*\n.*BIGCOMMERCE_TOKEN is not set/);
    },
  );

  test('overwrites neither a config nor a .env', async () => {
    const { run, read, path } = project({ 'shelfsync.config.json': '{}', '.env': 'MINE=1' });
    expect(await run('init')).toMatchObject({ code: 2, stderr: expect.stringMatching(/exists/) });
    expect(existsSync(path('shelfsync.config.yaml'))).toBe(false);
    expect((await run('init', '--config', 'other.yaml')).code).toBe(0);
    expect([read('shelfsync.config.json'), read('.env')]).toEqual(['{}', 'MINE=1']);
  });
});
