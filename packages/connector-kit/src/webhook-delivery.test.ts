import { expect, test } from 'vitest';
import { hasHmac, hasSecretHeader, jsonBodyOf, numericIdAt } from './webhook-delivery.ts';

const delivery = (body, headers = {}) => ({ headers, body: Buffer.from(body) });

// Test case 2 of RFC 4231, and of RFC 2202 for SHA-1.
const MESSAGE = 'what do ya want for nothing?';
const SHA256 = '5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843';
const SHA1 = 'effcdf6ae5eb2fa2d27416d5f184df9c259a7c79';
const BASE64 = Buffer.from(SHA256, 'hex').toString('base64');

test.each([
  [BASE64, {}, true],
  [SHA256.toUpperCase(), { encoding: 'hex' }, true],
  [`sha1=${SHA1}`, { algorithm: 'sha1', encoding: 'hex', prefix: 'sha1=' }, true],
  [SHA1, { algorithm: 'sha1', encoding: 'hex', prefix: 'sha1=' }, false],
  [SHA256, {}, false],
  [BASE64.slice(0, -2), {}, false],
  [`${BASE64}é`, {}, false],
  ['', {}, false],
  [undefined, {}, false],
])('the signature %s, read as %j, is right: %s', (signature, form, isRight) => {
  const signed = delivery(MESSAGE, { 'x-signature': signature });
  expect(hasHmac(signed, 'Jefe', { header: 'X-Signature', ...form })).toBe(isRight);
});

test('a signature holds only for its own bytes and secret', () => {
  const headers = { 'x-signature': BASE64 };
  const form = { header: 'X-Signature' };
  expect(hasHmac(delivery(`${MESSAGE}\n`, headers), 'Jefe', form)).toBe(false);
  expect(hasHmac(delivery(MESSAGE, headers), 'jefe', form)).toBe(false);
});

test('a secret header must be the whole secret, and is never empty', () => {
  const has = (given, secret) => hasSecretHeader(delivery('', { 'x-key': given }), secret, 'X-Key');
  expect([has('open', 'open'), has('open', 'open\n')]).toEqual([true, true]);
  expect([has('clÃ©', 'clé'), has('clé', 'clé')]).toEqual([true, true]);
  expect([has('ope', 'open'), has('opens', 'open'), has(undefined, 'open'), has('', '')]).toEqual([
    false,
    false,
    false,
    false,
  ]);
});

test.each([
  ['7', '7'],
  ['"7"', '7'],
  ['820982911946154508', '820982911946154508'],
  ...['0', '-1', '1.5', '1e400', 'null', 'true', '[7]', '{}', '"7,8"', '"../7"', '"7\\n"', '7 7']
    .concat('9'.repeat(21))
    .map((id) => [id, undefined]),
])('the id %s reads as %s', (written, id) => {
  expect(numericIdAt(jsonBodyOf(delivery(`{"data":{"id":${written}}}`)), 'data/id')).toBe(id);
});
