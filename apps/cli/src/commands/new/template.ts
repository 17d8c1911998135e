import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The build copies apps/cli/templates to beside the bundle. */
const TEMPLATES = fileURLToPath(new URL('templates', import.meta.url));

/** In shelfsync's own repository, or in a project that has installed it. */
export type Home = 'workspace' | 'project';

/** A new connector's files, by path. The templates are those of one named `acme`, in a project. */
export function connectorFiles(name: string, home: Home): Map<string, string> {
  const files = new Map<string, string>();
  for (const [path, template] of [...filesIn('connector'), ...filesIn(home)]) {
    const text = home === 'workspace' ? withWorkspaceImports(template) : template;
    const variable = name.toUpperCase().replaceAll('-', '_');
    files.set(path, text.replaceAll('acme', name).replaceAll('ACME', variable));
  }
  return files;
}

function filesIn(template: string): [string, string][] {
  const folder = join(TEMPLATES, template);
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(folder, path)).isFile())
    .sort()
    .map((path) => [path, readFileSync(join(folder, path), 'utf8')]);
}

/** The workspace imports its packages, and runs TypeScript as it is. */
function withWorkspaceImports(code: string): string {
  return code
    .replaceAll("from 'shelfsync'", "from '@shelfsync/connector-kit'")
    .replaceAll("from 'shelfsync/testkit'", "from '@shelfsync/testkit'")
    .replace(/(from '\.[^']*)\.js'/g, "$1.ts'");
}
