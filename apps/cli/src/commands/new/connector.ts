import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { BUILT_IN_CONNECTORS } from '@shelfsync/config/connectors';
import { UsageError } from '@shelfsync/config/errors';
import type { Invocation, Outcome } from '../../action.ts';
import { writeNewFiles } from '../../new-files.ts';
import { connectorFiles } from './template.ts';

/** It has to serve in a folder's name, a package's and an environment variable's. */
const NAME = /^(?=.{1,30}$)[a-z][a-z\d]*(-[a-z\d]+)*$/;
const CONNECTOR_LIST = 'packages/config/src/connectors.ts';

export async function newConnector({ out }: Invocation, name: string): Promise<Outcome> {
  checkName(name);
  const workspace = folderWith(CONNECTOR_LIST, 'packages/sync', 'pnpm-workspace.yaml');
  const folder = resolve(workspace ? join(workspace, 'packages') : '.', `connector-${name}`);
  const files = connectorFiles(name, workspace ? 'workspace' : 'project');
  if (existsSync(folder)) {
    throw new UsageError(`${folder} already exists. Choose another name, or move it away.`);
  }
  writeNewFiles(folder, files);

  const next = workspace ? stepsInWorkspace(name) : stepsInProject(name);
  out.line(`Wrote ${relative('.', folder)}. Next:`);
  for (const [index, step] of next.entries()) out.line(`  ${index + 1}. ${step}`);
  return { json: { folder, written: [...files.keys()].map((path) => join(folder, path)), next } };
}

function checkName(name: string): void {
  if (!NAME.test(name)) {
    throw new UsageError(
      `${JSON.stringify(name)} cannot name a connector. Start with a letter, and use at most 30 ` +
        'lower-case letters, digits and single hyphens, as in acme-b2b.',
    );
  }
  if (Object.hasOwn(BUILT_IN_CONNECTORS, name)) {
    throw new UsageError(`There is a built-in connector named ${name}. Choose another name.`);
  }
}

/** The current folder, or the nearest above it, that holds all of these. */
function folderWith(...paths: string[]): string | undefined {
  for (let folder = resolve(); ; folder = dirname(folder)) {
    if (paths.every((path) => existsSync(join(folder, path)))) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

function stepsInWorkspace(name: string): string[] {
  const key = name.includes('-') ? `'${name}'` : name;
  const line = `${key}: async () => (await import('@shelfsync/connector-${name}')).default,`;
  return [
    `Add this dependency to packages/config/package.json: "@shelfsync/connector-${name}": "workspace:*"`,
    `Add this line to ${CONNECTOR_LIST}: ${line}`,
    `Link it and run its tests: npx pnpm@10 install && npx vitest run packages/connector-${name}`,
    'Make it read your store, as docs/guides/add-a-connector.md describes.',
  ];
}

function stepsInProject(name: string): string[] {
  const install =
    'Install shelfsync here: npm init -y, then npm install with its git URL or tarball.';
  return [
    ...(folderWith('node_modules/shelfsync') ? [] : [install]),
    `Run its tests: cd connector-${name} && npm install && npm test`,
    'Compile it there, now and after each change: npm run build',
    `Add ./connector-${name}/dist/index.js to "plugins" in the config, as its README.md shows.`,
  ];
}
