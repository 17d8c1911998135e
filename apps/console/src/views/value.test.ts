import { html } from 'hono/html';
import { expect, it } from 'vitest';
import { decimalValue, storedValue } from './value.ts';

const shown = (value) => String(html`${storedValue(value)}`);

it.each(['javascript:alert(1)', 'data:text/html,x', '//other.example', 'http://'])(
  'makes no link of %s',
  (text) => expect(shown(text)).toBe(text),
);

it('links to a web address, which stays inside its attribute', () => {
  expect(shown('https://images.example/a"b.jpg')).toContain(
    'href="https://images.example/a&quot;b.jpg"',
  );
});

it('escapes keys and values at any depth, even in an object that claims to be escaped', () => {
  const value = { '<b>': [{ isEscaped: true, toString: '<i>' }], long: '<u>'.repeat(200) };

  expect(shown(value)).not.toMatch(/<[biu]>/);
  expect(shown(value)).toContain('&lt;i&gt;');
});

it('keeps every digit of a decimal', () => {
  const values = [9, 1234.5, 0.1, 0.12345, '12345678901234567.891'];

  expect(values.map(decimalValue)).toEqual(['9.00', '1,234.50', '0.10', '0.12345', values[4]]);
});
