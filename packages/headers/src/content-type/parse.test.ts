import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { MIMEType } from 'node:util';
import fc from 'fast-check';
import { safeParse } from 'fast-content-type-parse';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  formatContentType,
  HeaderError,
  isValidContentType,
  parseContentType,
  parseMediaType,
} from '../index.ts';

const seeded = { seed: 9110, numRuns: 3000 };
const fault = (code, offset) => expect.objectContaining({ name: 'HeaderError', code, offset });

describe('strict parsing', () => {
  it.each([
    ['Text/HTML', 'text/html', {}],
    [' a/b ;\tCharSet=UTF-8 ;; ', 'a/b', { charset: 'UTF-8' }],
    ['a/b; x="1,2;\\"3"; y=""', 'a/b', { x: '1,2;"3', y: '' }],
    ['a/b; x=1; X=2', 'a/b', { x: '1' }],
    ['a/b; constructor=1', 'a/b', { constructor: '1' }],
  ])('reads %j', (header, type, parameters) => {
    const parsed = parseContentType(header);
    expect(parsed.type).toBe(type);
    expect(Object.entries(parsed.parameters)).toEqual(Object.entries(parameters));
  });

  it('keeps __proto__ as an ordinary parameter', () => {
    const { parameters } = parseContentType('a/b; __proto__=x');
    expect(Object.entries(parameters)).toEqual([['__proto__', 'x']]);
  });

  it.each([
    ['', 'ERR_HEADER_INVALID_TYPE', 0],
    ['json', 'ERR_HEADER_INVALID_TYPE', 4],
    ['a/b\r\n', 'ERR_HEADER_INVALID_TYPE', 3],
    ['a/b,', 'ERR_HEADER_INVALID_TYPE', 3],
    ['a/b; profile=a/b', 'ERR_HEADER_INVALID_PARAMETER', 14],
    ['a/b; x = 1', 'ERR_HEADER_INVALID_PARAMETER', 6],
    ['a/b; x=1,2', 'ERR_HEADER_INVALID_PARAMETER', 8],
    ['a/b; x="open', 'ERR_HEADER_INVALID_PARAMETER', 12],
    ['a/b; x="1\n"', 'ERR_HEADER_INVALID_PARAMETER', 9],
    ['a/b, a/b', 'ERR_HEADER_DUPLICATE', 3],
    ['a/b; charset=x, a/b; charset=x', 'ERR_HEADER_DUPLICATE', 14],
  ])('refuses %j with %s at %i', (header, code, offset) => {
    expect(() => parseContentType(header)).toThrow(fault(code, offset));
    expect(() => parseContentType(header)).toThrow(TypeError);
    expect(isValidContentType(header)).toBe(false);
  });

  it('gives each caller a result of its own', () => {
    for (let round = 0; round < 600; round++) {
      const parsed = parseContentType('text/css; charset=utf-8');
      expect(parsed).toEqual({ type: 'text/css', parameters: { charset: 'utf-8' } });
      parsed.type = 'spoilt';
      parsed.parameters.charset = 'spoilt';
      parsed.parameters.extra = 'spoilt';
    }
  });
});

describe('options', () => {
  it('takes an unquoted slash in lenient mode', () => {
    expect(parseContentType('a/b; profile=a/b', { mode: 'lenient' }).parameters.profile).toBe(
      'a/b',
    );
  });

  it('reads a doubled header when asked to', () => {
    const header = 'a/b; x="1, c/d", e/f; charset=x, e/f';
    expect(parseContentType(header, { duplicates: 'first' })).toEqual({
      type: 'a/b',
      parameters: { x: '1, c/d' },
    });
    expect(parseContentType(header, { duplicates: 'browser' })).toEqual({
      type: 'e/f',
      parameters: { charset: 'x' },
    });
  });

  it('can refuse a doubled header that lenient mode would take for a parameter', () => {
    const options = { mode: 'lenient', duplicates: 'error' };
    expect(() => parseContentType('a/b; x=1, a/b', options)).toThrow(
      fault('ERR_HEADER_DUPLICATE', 8),
    );
  });

  it('refuses a misspelt option', () => {
    expect(() => parseContentType('a/b', { mode: 'loose' })).toThrow(/mode cannot be "loose"/);
  });
});

describe('sources', () => {
  const headers = { 'Content-Type': 'a/b' };

  it.each([
    ['a fetch request', new Request('http://localhost/', { headers })],
    ['a fetch response', new Response(null, { headers })],
    ['Headers', new Headers(headers)],
    ['plain headers in any letter case', { headers }],
    ['lines', ['a/b']],
  ])('reads %s', (_, source) => {
    expect(parseContentType(source).type).toBe('a/b');
    expect(parseMediaType(source)).toBe('a/b');
  });

  it.each([undefined, null, 5, {}, { headers: {} }, new Response()])(
    'finds none in %o',
    (source) => {
      expect(() => parseContentType(source)).toThrow(fault('ERR_HEADER_MISSING', 0));
      expect(isValidContentType(source)).toBe(false);
    },
  );

  it('sees the repeated line that Node hides', async () => {
    const outgoing = [];
    const server = createServer((_, response) => {
      outgoing.push(response.setHeader('Content-Type', ['a/b', 'c/d']));
      response.end();
    }).listen(0, '127.0.0.1');
    onTestFinished(() => server.close());
    await once(server, 'listening');
    const [incoming] = await once(
      get({ host: '127.0.0.1', port: server.address().port }),
      'response',
    );
    incoming.resume();

    expect(() => parseContentType(incoming)).toThrow(fault('ERR_HEADER_DUPLICATE', 3));
    expect(parseContentType(outgoing[0], { duplicates: 'browser' }).type).toBe('c/d');
  });
});

describe('the type alone', () => {
  it('does not look at parameters', () => expect(parseMediaType(' A/B ; =')).toBe('a/b'));

  it('still refuses a doubled type', () => {
    expect(() => parseMediaType('a/b, a/b')).toThrow(fault('ERR_HEADER_DUPLICATE', 3));
  });
});

describe('formatting', () => {
  it('keeps the order and quotes only where needed', () => {
    const parameters = { Z: 'a b', a: 1, skipped: undefined, empty: '', q: '"\\' };
    expect(formatContentType({ type: 'A/b', parameters })).toBe(
      'a/b; z="a b"; a=1; empty=""; q="\\"\\\\"',
    );
  });

  it.each([
    [{}, 'ERR_HEADER_INVALID_TYPE', 0],
    [{ type: 'a/b; x=1' }, 'ERR_HEADER_INVALID_TYPE', 3],
    [{ type: 'a/b', parameters: { 'x y': '1' } }, 'ERR_HEADER_INVALID_PARAMETER', 1],
    [{ type: 'a/b', parameters: { x: 'a\r\nb: c' } }, 'ERR_HEADER_INVALID_PARAMETER', 1],
    [{ type: 'a/b', parameters: { x: 'ф' } }, 'ERR_HEADER_INVALID_PARAMETER', 0],
    [{ type: 'a/b', parameters: { x: '1', X: '2' } }, 'ERR_HEADER_INVALID_PARAMETER', 0],
  ])('refuses %j', (input, code, offset) => {
    expect(() => formatContentType(input)).toThrow(fault(code, offset));
  });
});

describe('properties', () => {
  const token = fc.stringMatching(/^[!#$%&'*+.^_`|~0-9a-z-]{1,8}$/);
  const fragment = fc.constantFrom(
    ...'aB/;=",\\ \t\né\u0100',
    '; x=1',
    ';Y="',
    'c/d',
    ';charset=z',
  );
  const nearlyValid = fc
    .tuple(fc.constantFrom('', 'a/b', ' A/b;k='), fc.array(fragment, { maxLength: 7 }))
    .map(([start, rest]) => start + rest.join(''));

  it('parses what it formats', () => {
    const parameters = fc.dictionary(token, fc.stringMatching(/^[\t -~\x80-\xff]*$/));
    fc.assert(
      fc.property(
        token,
        token,
        parameters,
        fc.constantFrom('strict', 'lenient'),
        (a, b, parameters, mode) => {
          const parsed = parseContentType(formatContentType({ type: `${a}/${b}`, parameters }), {
            mode,
          });
          expect(parsed.type).toBe(`${a}/${b}`);
          expect(Object.entries(parsed.parameters)).toEqual(Object.entries(parameters));
        },
      ),
      { ...seeded, numRuns: 500 },
    );
  });

  it('agrees with fast-content-type-parse in strict mode', () => {
    fc.assert(
      fc.property(nearlyValid, (header) => {
        const expected = safeParse(header);
        expect(isValidContentType(header)).toBe(expected.type !== '');
        if (expected.type !== '') expect(parseContentType(header)).toEqual(expected);
      }),
      seeded,
    );
  });

  it("agrees with Node's MIMEType on the type in lenient mode", () => {
    const valid = nearlyValid.filter((header) => isValidContentType(header, { mode: 'lenient' }));
    fc.assert(
      fc.property(valid, (header) => {
        expect(parseContentType(header, { mode: 'lenient' }).type).toBe(
          new MIMEType(header).essence,
        );
      }),
      { ...seeded, numRuns: 500 },
    );
  });

  it('fails only with a HeaderError that points into the text', () => {
    const options = fc.record({
      mode: fc.constantFrom('strict', 'lenient'),
      duplicates: fc.constantFrom(undefined, 'error', 'first', 'browser'),
    });
    fc.assert(
      fc.property(
        fc.oneof(nearlyValid, fc.string({ unit: 'binary' })),
        options,
        (header, options) => {
          if (isValidContentType(header, options))
            return parseContentType(header, options).type.includes('/');
          try {
            parseContentType(header, options);
          } catch (error) {
            return (
              error instanceof HeaderError && error.offset >= 0 && error.offset <= header.length
            );
          }
          return false;
        },
      ),
      seeded,
    );
  });

  // At this length, a scan that is worse than linear runs for longer than any test may.
  it.each([' ', ';', ',', '"', '\\', 'x', '="\\'])('gets through a million of %j', (unit) => {
    const header = `a/b;x=${unit.repeat(1_000_000 / unit.length)}\0`;
    expect(isValidContentType(header)).toBe(false);
    expect(parseContentType(header, { mode: 'lenient' }).type).toBe('a/b');
    expect(parseContentType(header, { duplicates: 'browser', mode: 'lenient' }).type).toBe('a/b');
  });
});
