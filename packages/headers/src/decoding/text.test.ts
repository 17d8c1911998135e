import { expect, it } from 'vitest';
import { decodeText, MAX_DOCUMENT_BYTES } from '../index.ts';

const sample = '{"name": "Café 一 😀"}\r\n';
const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();

it.each([
  ['UTF-8', Buffer.from(sample), undefined],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${sample}`), undefined],
  ['UTF-8 with a mark that overrules the charset', Buffer.from(`\ufeff${sample}`), 'latin1'],
  ['UTF-16LE with a mark', utf16le(`\ufeff${sample}`), undefined],
  ['UTF-16BE with a mark', utf16be(`\ufeff${sample}`), 'utf-8'],
  ['UTF-16LE without a mark', utf16le(sample), undefined],
  ['UTF-16BE without a mark', utf16be(sample), undefined],
  ['UTF-16BE declared only as UTF-16', utf16be(sample), 'UTF-16'],
])('reads %s', (_, bytes, charset) => expect(decodeText(bytes, { charset })).toBe(sample));

it.each([
  ['iso-8859-1', [0xe9], 'é'],
  ['windows-1252', [0x80, 0x99], '€™'],
  ['Shift_JIS', [0x82, 0xa0], 'あ'],
])('reads %s', (charset, bytes, text) =>
  expect(decodeText(Buffer.from(bytes), { charset })).toBe(text),
);

it('says where the bytes stop fitting', () => {
  expect(() => decodeText(Buffer.from('a\r\ncafé', 'latin1'))).toThrow(
    /^line 2, column 4: the text is not valid UTF-8/,
  );
});

it.each([
  ['a cut character', utf16le('\ufeffab').subarray(0, 5), undefined, 'ERR_BODY_INVALID_BYTES'],
  ['an unknown charset', Buffer.from('a'), 'klingon', 'ERR_BODY_UNKNOWN_CHARSET'],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), undefined, 'ERR_BODY_UNKNOWN_CHARSET'],
  ['too many bytes', new Uint8Array(MAX_DOCUMENT_BYTES + 1), undefined, 'ERR_BODY_TOO_LARGE'],
])('refuses %s', (_, bytes, charset, code) => {
  expect(() => decodeText(bytes, { charset })).toThrow(expect.objectContaining({ code }));
});
