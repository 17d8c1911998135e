import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const ROOT = new URL('..', import.meta.url);
const read = (path) => readFileSync(new URL(path, ROOT), 'utf8');
const list = (folder) => readdirSync(new URL(folder, ROOT)).map((name) => `${folder}/${name}`);
const proseOf = (path) => read(path).replace(/^ *```[\s\S]*?^ *```/gm, '');

const PAGES = [
  'README.md',
  ...list('docs').filter((path) => path.endsWith('.md')),
  ...['examples', 'fixtures', ...list('apps'), ...list('packages')].map((at) => `${at}/README.md`),
];

/** As GitHub makes them from headings. */
function anchorsOf(page) {
  const headings = proseOf(page).match(/(?<=^#+ ).+/gm);
  const words = headings.map((heading) => heading.toLowerCase().replace(/[^\w -]/g, ''));
  return words.map((text) => `#${text.replaceAll(' ', '-')}`);
}

test.each(PAGES)('each link in %s leads to a file or a heading', (page) => {
  const links = proseOf(page).match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
  const broken = links.filter((link) => {
    const target = new URL(link, new URL(page, ROOT));
    return !existsSync(target) || (target.hash && !anchorsOf(target).includes(target.hash));
  });
  expect(broken).toEqual([]);
});

test.each([
  ['shelfsync', 'index'],
  ['shelfsync/mapping', 'mapping'],
  ['shelfsync/headers', 'headers'],
  ['shelfsync/testkit', 'testkit'],
])('the page on the library lists just what %s exports', (name, entry) => {
  const section = read('docs/library.md').split(`## \`${name}\``)[1].split('\n#')[0];
  const listed = section.match(/(?<=`)\w+(?=`)/g);
  const exported = read(`entries/${entry}.ts`)
    .replace(/^\/\/.*/gm, '')
    .match(/\w+(?=,| \})/g);
  expect(listed.sort()).toEqual(exported.sort());
});
