import { createRequire } from 'node:module';
import { BodyError, type Position, positionAt } from '../errors.ts';
import { checkSize, MAX_DEPTH, tooDeep } from './limits.ts';
import { decodeText, type TextOptions } from './text.ts';
import { XmlElement, type XmlObject } from './xml-element.ts';
import { declaredEntities } from './xml-entities.ts';

const DECLARED_ENCODING = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/;
const DECLARATION_BYTES = 256;

/** XML as plain data, in the shape of the equivalent JSON. docs/headers.md has the rules. */
export function parseXml(source: string): XmlObject {
  checkSize(source.length);
  // Loaded on first use, so that those who read only JSON do not wait for it.
  const { SaxesParser }: typeof import('saxes') = createRequire(import.meta.url)('saxes');
  const parser = new SaxesParser({ position: false, xmlns: false });

  // Templates often print a blank line before the declaration, which XML forbids.
  const text = source.trimStart();
  const where = (): Position =>
    positionAt(source, source.length - text.length + Math.max(parser.position - 1, 0));

  const open: XmlElement[] = [];
  let document: XmlObject = {};

  parser.on('doctype', (doctype) => {
    parser.ENTITIES = declaredEntities(doctype, where);
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length === MAX_DEPTH) throw tooDeep(where());
    open.push(new XmlElement(name, attributes, open.at(-1)));
  });
  parser.on('text', (content) => open.at(-1)?.addText(content));
  parser.on('cdata', (content) => open.at(-1)?.addCdata(content));
  parser.on('closetag', () => {
    const element = open.pop() as XmlElement;
    const parent = open.at(-1);
    if (parent) parent.addChild(element.name, element.toValue());
    else document = { [element.name]: element.toValue() };
  });
  parser.on('error', ({ message }) => {
    throw new BodyError('ERR_BODY_INVALID_XML', `not valid XML: ${message}`, where());
  });

  parser.write(text).close();
  return document;
}

/** Like `decodeText`, but with no charset given, an XML declaration's encoding counts (RFC 7303). */
export function decodeMarkup(bytes: Uint8Array, { charset }: TextOptions = {}): string {
  return decodeText(bytes, { charset: charset || declaredEncoding(bytes) });
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, DECLARATION_BYTES));
  const encoding = DECLARED_ENCODING.exec(head)?.[1];
  // A declaration that reads as ASCII is not in UTF-16, whatever it says. .NET writes these.
  return encoding?.toLowerCase().startsWith('utf-16') ? undefined : encoding;
}
