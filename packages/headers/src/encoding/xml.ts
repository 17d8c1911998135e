import { BodyError, show } from '../errors.ts';
import { ExactNumber } from './json.ts';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const NIL = ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"';
const NAME = /^[\p{L}_][\p{L}\p{M}\p{Nd}_.:-]*$/u;
const FORBIDDEN_CHARACTER = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

/** The reverse of `parseXml`: one root key, `@name` for attributes, `#text`, arrays for repeats. */
export function stringifyXml(document: unknown): string {
  const [root, ...others] = hasMembers(document) ? Object.entries(document) : [];
  if (root === undefined || others.length > 0 || Array.isArray(root[1])) {
    throw unwritable('an XML body needs exactly one top-level name, for its root element.');
  }
  return DECLARATION + element(...root);
}

function element(name: string, value: unknown): string {
  if (value === undefined) return '';
  if (Array.isArray(value)) return value.map((item) => element(name, item)).join('');

  let attributes = '';
  let content = '';
  for (const [key, member] of Object.entries(hasMembers(value) ? value : { '#text': value })) {
    if (member === undefined) continue;
    if (key.startsWith('@')) attributes += attribute(key.slice(1), member);
    else if (key !== '#text') content += element(key, member);
    else if (member === null) attributes += NIL;
    else content += escaped(name, member, /[&<>\r]/g);
  }
  const tag = checked(name) + attributes;
  return content === '' ? `<${tag}/>` : `<${tag}>${content}</${name}>`;
}

function attribute(name: string, value: unknown): string {
  // Unescaped, a parser would turn the tabs and line breaks of an attribute into spaces.
  return value === null ? '' : ` ${checked(name)}="${escaped(name, value, /[&<>"\t\n\r]/g)}"`;
}

function escaped(name: string, value: unknown, special: RegExp): string {
  if (hasMembers(value) || Array.isArray(value)) {
    throw unwritable(`the text of ${show(name)} must be a single value.`);
  }
  const text = value instanceof Date ? value.toISOString() : String(value);
  const forbidden = FORBIDDEN_CHARACTER.exec(text);
  if (forbidden) throw unwritable(`${show(name)} holds ${show(forbidden[0])}, which XML forbids.`);
  return text.replace(special, (found) => ENTITIES[found] ?? `&#${found.charCodeAt(0)};`);
}

function checked(name: string): string {
  if (NAME.test(name)) return name;
  throw unwritable(`${show(name)} cannot be the name of an XML element or attribute.`);
}

function hasMembers(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return !(Array.isArray(value) || value instanceof Date || value instanceof ExactNumber);
}

function unwritable(message: string): BodyError {
  return new BodyError('ERR_BODY_UNWRITABLE', message);
}
