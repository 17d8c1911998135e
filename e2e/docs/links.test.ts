import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { proseOf, ROOT, read } from './markdown.ts';

const list = (folder) => readdirSync(new URL(folder, ROOT)).map((name) => `${folder}/${name}`);

const MANUAL = [...list('docs'), ...list('docs/guides')].filter((path) => path.endsWith('.md'));
const SHIPPED = ['README.md', 'CONTRIBUTING.md', 'SECURITY.md', 'examples/README.md', ...MANUAL];
const INTERNAL = ['fixtures', 'e2e/release', ...list('apps'), ...list('packages')].map(
  (folder) => `${folder}/README.md`,
);

function linksOf(page) {
  const links = proseOf(read(page)).match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
  return links.map((link) => new URL(link, new URL(page, ROOT)));
}

const pathOf = (link) => link.pathname.slice(ROOT.pathname.length);

/** As GitHub makes them from headings. */
function anchorsOf(page) {
  const headings = proseOf(read(page)).match(/(?<=^#+ ).+/gm);
  const words = headings.map((heading) => heading.toLowerCase().replace(/[^\w -]/g, ''));
  return words.map((text) => `#${text.replaceAll(' ', '-')}`);
}

test.each([...SHIPPED, ...INTERNAL])('each link in %s leads to a file or a heading', (page) => {
  const broken = linksOf(page).filter(
    (link) => !existsSync(link) || (link.hash && !anchorsOf(link).includes(link.hash)),
  );
  expect(broken.map(String)).toEqual([]);
});

test('the pages in the package link only to files in the package', () => {
  const packed = ['README.md', 'LICENSE', ...manifest.files];
  const targets = SHIPPED.flatMap(linksOf).map(pathOf);
  expect(targets.filter((path) => !packed.includes(path.split('/')[0]))).toEqual([]);
});

test('the README links to every page of the manual', () => {
  expect(linksOf('README.md').map(pathOf)).toEqual(expect.arrayContaining(MANUAL));
});

test("the manual installs this version's tarball", () => {
  const tarballs = SHIPPED.flatMap((page) => read(page).match(/shelfsync-\S+\.tgz/g) ?? []);
  expect([...new Set(tarballs)]).toEqual([`shelfsync-${manifest.version}.tgz`]);
});
