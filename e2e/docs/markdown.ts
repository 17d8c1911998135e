import { readFileSync } from 'node:fs';

export const ROOT = new URL('../../', import.meta.url);

const FENCED = /^( *)```(.*?)\n(.*?)^ *```/gms;

export const read = (path: string | URL) => readFileSync(new URL(path, ROOT), 'utf8');

export const proseOf = (text: string) => text.replace(FENCED, '');

/** The code blocks, without the indentation that a list gives them. */
export function blocksOf(text: string) {
  return [...text.matchAll(FENCED)].map(([, indent, info, body]) => ({
    info,
    body: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));
}

/** The prose between a heading and the next one. */
export function sectionOf(page: string, heading: string): string {
  const sections = proseOf(read(page)).split(/^#+ /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  if (!section) throw new Error(`${page} has no heading "${heading}".`);
  return section.slice(heading.length);
}

/** The cells of the first table, without its head. */
export function rowsOf(section: string): string[][] {
  const [table] = /(^\|.*\n)+/m.exec(section);
  const lines = table.trim().split('\n').slice(2);
  return lines.map((line) => line.split('|').slice(1, -1));
}

/** What is set in backticks. */
export const codeIn = (text: string) => [...text.matchAll(/`([^`]+)`/g)].map(([, code]) => code);
