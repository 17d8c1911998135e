import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { rest } from '@shelfsync/connector-rest';
import { shopify } from '@shelfsync/connector-shopify';
import woocommerce from '@shelfsync/connector-woocommerce';

const CONNECTORS = { bigcommerce, rest, shopify, woocommerce };

/** One folder of `recordings/`: its connection, and each run with the rows that it left. */
export function recorded(name: string) {
  const path = (file) => fileURLToPath(new URL(`recordings/${name}/${file}`, import.meta.url));
  const read = (file) => JSON.parse(readFileSync(path(file), 'utf8'));
  const connection = read('connection.json');
  const { connector, ...settings } = connection;
  const runs = ['full', 'incremental']
    .filter((mode) => existsSync(path(mode)))
    .map((mode) => ({ mode, folder: path(mode), rows: read(`${mode}.rows.json`) }));
  return { connection, runs, options: { connector: CONNECTORS[connector], settings } };
}
