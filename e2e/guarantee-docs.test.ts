import { readFileSync } from 'node:fs';
import { SYSTEM_TABLES } from '@shelfsync/database';
import { ITEM_TABLES } from '@shelfsync/tables';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(new URL(path, new URL('../docs/', import.meta.url)), 'utf8');

test('each guarantee names a test that exists', () => {
  const page = read('guarantees.md');
  const links = [...page.matchAll(/\[([^\]]+)\]\(([^)]+\.test\.ts)\)/g)];
  expect(links.length).toBeGreaterThan(40);
  expect(
    links.filter(([, name, file]) => !read(file).includes(name)).map(([link]) => link),
  ).toEqual([]);
});

test('the page on tables has every field and every system table', () => {
  const page = read('tables.md').replace(/ +/g, ' ');
  for (const table of ITEM_TABLES) {
    const section = page.split(`### ${table.no} \`${table.name}\``)[1].split('\n#')[0];
    for (const { no, name, type } of table.fields) {
      expect(section).toContain(`| ${no} | \`${name}\` | ${type} |`);
    }
  }
  for (const { name } of SYSTEM_TABLES) expect(page).toContain(`| \`${name}\` |`);
});
