// Follows a guide as its reader would, block by block. A block that starts with the comment
// `# NAME` is saved as that file, and one with `# in NAME` is merged into it. Each line of an `sh`
// block is run, and must exit 0.
import { exec } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { CLI, project, type Running } from '../command.ts';
import { link, ROOT } from '../tools.ts';
import { blocksOf } from './markdown.ts';

const PATH = [join(ROOT, 'node_modules/.bin'), process.env.PATH].join(delimiter);
const CONFIG = 'shelfsync.config.yaml';
const FILE_NAME = /^(?:#|\/\/) (in )?(\S+)\n/;

interface Surroundings {
  /** Merged into each config that the guide writes, to point it at the simulators. */
  readonly overrides?: object;
  /** The reader's own values for `.env`. */
  readonly env?: Record<string, string>;
}

const isObject = (value) => value?.constructor === Object;

function merge(base, added) {
  if (!isObject(base) || !isObject(added)) return added;
  const entries = Object.entries(added).map(([key, value]) => [key, merge(base[key], value)]);
  return { ...base, ...Object.fromEntries(entries) };
}

/** A folder in which shelfsync is installed. scripts/check-package.js tests the real install. */
export function reader({ overrides = {}, env = {} }: Surroundings = {}) {
  const user = project();
  link('.', user.path('node_modules/shelfsync'));
  for (const name of ['@types', 'vitest'])
    link(`node_modules/${name}`, user.path(`node_modules/${name}`));
  const secrets = Object.entries(env).map(([name, value]) => `${name}=${value}\n`);
  const printed = new Map<string, string>();
  const workers: Running[] = [];
  let cwd = user.folder;

  function save(body: string) {
    const [, isPart, name] = FILE_NAME.exec(body);
    if (name === CONFIG) {
      const base = isPart ? parse(user.read(CONFIG)) : {};
      user.write(CONFIG, merge(merge(base, parse(body)), overrides));
    } else {
      // An absolute path, such as a systemd unit's, also lands inside the folder.
      user.write(name, body);
    }
    user.write('.env', secrets.join(''));
  }

  /** It runs on until the test ends, on free ports. */
  async function startWorker(args: string[]) {
    const worker = user.start([...args.map((it) => it.replace(/^\d+$/, '0')), '--port', '0']);
    const [, url] = await worker.printed(/listening on (http:[\w/.:]+)/);
    const readiness = async () => (await fetch(new URL('/readyz', url))).status;
    await expect.poll(readiness, { timeout: 60_000 }).toBe(200);
    workers.push(worker);
    return { code: 0, stdout: '', stderr: '' };
  }

  function runInShell(line: string) {
    const command = line.replace('npx shelfsync', `node "${CLI}"`);
    return promisify(exec)(command, { cwd, env: { PATH, NO_COLOR: '1' } }).then(
      (output) => ({ code: 0, ...output }),
      (failure) => failure,
    );
  }

  function execute(line: string) {
    if (!line.startsWith('npx shelfsync ') || cwd !== user.folder) return runInShell(line);
    const args = line.split(' ').slice(2);
    return args[0] === 'worker' ? startWorker(args) : user.run(...args);
  }

  async function run(line: string) {
    if (line.startsWith('cd ')) {
      cwd = join(cwd, line.slice('cd '.length));
    } else if (!/^npm (init|install)\b/.test(line)) {
      const { code, stdout, stderr } = await execute(line);
      expect(code, `${line}\n${stdout}${stderr}`).toBe(0);
      printed.set(line, stdout);
    }
  }

  return {
    ...user,
    save,
    run,
    /** The output of the last run of each command line. */
    printed,
    workers,
    async follow(text: string) {
      for (const { info, body } of blocksOf(text)) {
        if (info !== 'sh') save(body);
        else for (const line of body.trim().split('\n')) await run(line.replace(/ +#.*/, ''));
      }
    },
  };
}
