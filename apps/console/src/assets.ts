import { readFile } from 'node:fs/promises';
import type { Context } from 'hono';
import { getMimeType } from 'hono/utils/mime';

export const STYLESHEETS = [
  'theme.css',
  'components.css',
  'tables.css',
  'tree.css',
  'lists.css',
  'pages.css',
];
const ASSETS = [...STYLESHEETS, 'live.js', 'icon.svg'];

/** The build copies the folder to the same place beside the bundle. */
export async function serveAsset(c: Context): Promise<Response> {
  const name = ASSETS.find((asset) => asset === c.req.param('name'));
  if (!name) return c.notFound();
  return c.body(await readFile(new URL(`assets/${name}`, import.meta.url), 'utf8'), 200, {
    'Content-Type': getMimeType(name) ?? 'text/plain',
    'Cache-Control': 'private, max-age=300',
  });
}
