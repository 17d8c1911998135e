import { describe, expect, it } from 'vitest';
import { decodeBody, decodeDocument } from '../index.ts';

const latin1 = (text) => Buffer.from(text, 'latin1');
const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?><a>é</a>`;
const json = Buffer.from('{"a":"é"}');

describe('a response', () => {
  it.each([
    ['application/json', json],
    ['Application/Problem+JSON; profile=a/b;', json],
    ['application/json, application/json', json],
    [['text/json; charset=utf8', 'text/json; charset=UTF-8'], json],
    [['application/json', 'application/json; charset=iso-8859-1'], latin1('{"a":"é"}')],
    [undefined, json],
    ['nonsense', json],
    ['application/atom+xml', latin1(declared('ISO-8859-1'))],
    ['text/xml; charset=utf-8', Buffer.from(declared('ISO-8859-1'))],
  ])('of type %j is a document', (type, bytes) => {
    expect(decodeBody(bytes, type)).toMatchObject({ kind: 'document', value: { a: 'é' } });
  });

  it.each([
    ['text/plain', '1.10', { kind: 'text', text: '1.10' }],
    ['text/html; charset=iso-8859-1', 'é', { kind: 'text', text: 'é' }],
    [undefined, '<html><p>down', { kind: 'text', text: '<html><p>down' }],
    ['image/png', '{}', { kind: 'binary', contentType: { type: 'image/png' } }],
    [undefined, '\x89PNG', { kind: 'binary' }],
    ['application/json', '', { kind: 'empty' }],
    ['application/json', '\xef\xbb\xbf\n', { kind: 'empty' }],
  ])('of type %j holding %j is not', (type, body, expected) => {
    expect(decodeBody(latin1(body), type)).toMatchObject(expected);
  });

  it.each([
    [['application/json', 'text/html'], '"application/json" and "text/html"'],
    ['a/b; charset=utf-8, a/b; charset=latin1', '"a/b; charset=utf-8" and "a/b; charset=latin1"'],
  ])('of the conflicting types %j shows both', (lines, both) => {
    expect(() => decodeBody(json, lines)).toThrow(both);
  });

  it('that breaks its promise of JSON is an error', () => {
    expect(() => decodeBody(Buffer.from('{"a":'), 'application/json')).toThrow(/cut short/);
  });
});

describe('a saved file', () => {
  it.each([
    ['json', Buffer.from('\ufeff\r\n{"a":"é"}', 'utf16le')],
    ['xml', latin1(declared('windows-1252'))],
    ['xml', Buffer.from(declared('UTF-16'), 'utf16le')],
    ['xml', Buffer.from(declared('utf-16'))],
  ])('is recognised as %s', (format, bytes) => {
    expect(decodeDocument(bytes)).toMatchObject({ format, value: { a: 'é' } });
  });

  it.each([
    [' \n', /is empty/],
    ['<!DOCTYPE html><html>', /an HTML page/],
    ['sku,name', /not valid JSON/],
  ])('holding %j is refused', (text, message) => {
    expect(() => decodeDocument(Buffer.from(text))).toThrow(message);
  });
});
