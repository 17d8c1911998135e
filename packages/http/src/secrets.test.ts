import { expect, test } from 'vitest';
import { Secrets } from './secrets.ts';

const SECRET = 'p@ss/wo"rd&1 (x)';

test.each([
  ['as it is', SECRET],
  ['in JSON', JSON.stringify(SECRET).slice(1, -1)],
  ['in a URL', encodeURIComponent(SECRET)],
  ['in a form', new URLSearchParams({ a: SECRET }).toString().slice(2)],
  ['in base64', btoa(SECRET)],
])('a secret is masked %s', (_, form) => {
  expect(new Secrets([SECRET]).mask(`a${form}z`)).toBe('a***z');
});

test('a secret that contains another is masked whole', () => {
  expect(new Secrets(['first-part', 'first-part-and-more']).mask('first-part-and-more')).toBe(
    '***',
  );
});

test('a short secret is masked where it stands alone, and spares longer words', () => {
  expect(new Secrets(['test']).mask('key=test, the latest tests')).toBe(
    'key=***, the latest tests',
  );
});

test('signatures and named fields are masked, and JSON stays JSON', () => {
  const secrets = new Secrets();
  secrets.addField('pin');
  const text = String.raw`{"url":"https://u:pw@a.example/f?e=1\u0026Signature=a%2Fb\u0026n=2","pin" : "1\"2","sku":"pin"}`;
  expect(JSON.parse(secrets.mask(text))).toEqual({
    url: 'https://u:***@a.example/f?e=1&Signature=***&n=2',
    pin: '***',
    sku: 'pin',
  });
});

test('data that is kept for mapping loses its secrets and nothing else', () => {
  const data = { id: 123456, image: 'https://cdn.example/a.png?Signature=abc' };
  const kept = new Secrets(['123456']).stringify({ ...data, note: 'pin 123456', id_token: 'x' });
  expect(JSON.parse(kept)).toEqual({ ...data, note: 'pin ***', id_token: '***' });
});
