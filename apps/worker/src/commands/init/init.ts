import { writeFile } from 'node:fs/promises';
import type { Invocation, Outcome } from '../../cli/action.ts';

const STARTER = `database: file:shelfsync.db
connections:
  web:
    connector: shopify
    shop: example.myshopify.com
    accessToken: \${SHOPIFY_TOKEN}
`;

export async function init({ configFile, out }: Invocation): Promise<Outcome> {
  const file = configFile ?? 'shelfsync.config.yaml';
  await writeFile(file, STARTER, { flag: 'wx' });
  out.line('Wrote ', file);
  return { json: { written: [file] } };
}
