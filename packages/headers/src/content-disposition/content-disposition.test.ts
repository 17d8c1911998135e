import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  formatContentDisposition,
  HeaderError,
  parseContentDisposition,
  safeFilename,
} from '../index.ts';

const seeded = { seed: 6266, numRuns: 1000 };
const lenient = { mode: 'lenient' };
const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string(),
  fc.string({ unit: fc.constantFrom(...'./\\ %2f"é\n\ufeff') }),
);

describe('parsing', () => {
  it.each([
    ['INLINE', undefined],
    ['attachment; FileName = "a, b;\\".txt"', 'a, b;".txt'],
    ["attachment; filename*=utf-8''a.jpg; filename=b.jpg", 'a.jpg'],
    ["attachment; filename=b; filename*=UTF-8'sv'%C3%A5", 'å'],
    ["attachment; filename*=iso-8859-1''%A3", '£'],
  ])('reads %j in both modes', (header, filename) => {
    expect(parseContentDisposition(header).filename).toBe(filename);
    expect(parseContentDisposition(header, lenient).filename).toBe(filename);
  });

  it.each([
    ['attachment; filename=a;', 'ERR_HEADER_INVALID_PARAMETER', 23, 'a'],
    ['attachment; filename=a b,c.txt', 'ERR_HEADER_INVALID_PARAMETER', 23, 'a b,c.txt'],
    ['attachment; filename=a; filename=b', 'ERR_HEADER_INVALID_PARAMETER', 24, 'a'],
    ['attachment; filename="open', 'ERR_HEADER_INVALID_PARAMETER', 26, 'open'],
    ["attachment; filename*=UTF-8''%E9; filename=b", 'ERR_HEADER_INVALID_PARAMETER', 22, 'b'],
    ['attachment; filename*="UTF-8\'\'%D1%84"', 'ERR_HEADER_INVALID_PARAMETER', 22, 'ф'],
    ['attachment; filename=voil\xc3\xa0', 'ERR_HEADER_INVALID_PARAMETER', 25, 'voilà'],
    ['attachment; filename=a, attachment; filename=b', 'ERR_HEADER_DUPLICATE', 22, 'a'],
    ['filename=a', 'ERR_HEADER_INVALID_TYPE', 8, 'a'],
  ])('reads %j only leniently', (header, code, offset, filename) => {
    expect(() => parseContentDisposition(header)).toThrow(
      expect.objectContaining({ code, offset }),
    );
    expect(parseContentDisposition(header, lenient)).toMatchObject({
      type: 'attachment',
      filename,
    });
  });

  it('never fails leniently, and strictly only with a HeaderError', () => {
    const fragment = fc.constantFrom(...'a;="\\,% \né', 'filename', '*=', "utf-8''", '%C3', "x''");
    fc.assert(
      fc.property(fc.array(fragment), (fragments) => {
        const header = `inline;${fragments.join('')}`;
        expect(parseContentDisposition(header, lenient).type).toBe('inline');
        try {
          parseContentDisposition(header);
        } catch (error) {
          expect(error).toBeInstanceOf(HeaderError);
        }
      }),
      seeded,
    );
  });

  // At this length, a scan that is worse than linear runs for longer than any test may.
  it.each([' ', ';', ',', '"', "'", '%41', '.'])('gets through a million of %j', (unit) => {
    const run = unit.repeat(1_000_000 / unit.length);
    const header = `inline; filename*=${run}\u0100`;
    expect(() => parseContentDisposition(header)).toThrow(HeaderError);
    expect(parseContentDisposition(header, lenient).type).toBe('inline');
    expect(safeFilename(`a${run}a`)).toMatch(/^a/);
  });
});

describe('formatting', () => {
  it.each([
    [{ type: 'inline' }, 'inline'],
    [{ filename: 'a.pdf' }, 'attachment; filename="a.pdf"'],
    [
      { filename: 'å (ф).pdf' },
      `attachment; filename="a (_).pdf"; filename*=UTF-8''%C3%A5%20%28%D1%84%29.pdf`,
    ],
    [{ filename: 'a\r\nb' }, `attachment; filename="a__b"; filename*=UTF-8''a%0D%0Ab`],
    [
      { type: 'form-data', filename: 'a', parameters: { name: 'f' } },
      'form-data; name="f"; filename="a"',
    ],
  ])('writes %j', (input, header) => expect(formatContentDisposition(input)).toBe(header));

  it.each([{ type: 'a b' }, { filename: '\ud800' }, { filename: 5 }])('refuses %j', (input) => {
    expect(() => formatContentDisposition(input)).toThrow(HeaderError);
  });

  it('writes any name as printable ASCII that reads back the same', () => {
    fc.assert(
      fc.property(anyText, (filename) => {
        const header = formatContentDisposition({ filename });
        expect(header).toMatch(/^[ -~]+$/);
        expect(parseContentDisposition(header).filename).toBe(filename);
        expect(parseContentDisposition(header, lenient).filename).toBe(filename);
      }),
      seeded,
    );
  });
});

describe('safe file names', () => {
  it.each([
    ['отчёт 1.pdf', 'отчёт 1.pdf'],
    ['../../etc/passwd', 'passwd'],
    ['C:\\Users\\a.txt', 'a.txt'],
    ['..', 'download'],
    [undefined, 'download'],
    ['.env', 'env'],
    ['a.txt. ', 'a.txt'],
    ['a\r\n:b\u202e', 'a___b_'],
    ['NUL.txt', '_NUL.txt'],
    [`${'é'.repeat(200)}.pdf`, `${'é'.repeat(125)}.pdf`],
  ])('turns %j into %j', (name, safe) => expect(safeFilename(name)).toBe(safe));

  it('always gives one visible path segment, which is then left alone', () => {
    fc.assert(
      fc.property(anyText, (name) => {
        const safe = safeFilename(name);
        expect(safe).toMatch(/^(?!\.)[^/\\\p{Cc}]+$/u);
        expect(safeFilename(safe)).toBe(safe);
      }),
      seeded,
    );
  });
});
