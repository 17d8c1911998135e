import { readFileSync } from 'node:fs';
import { noPublicData, publicData } from '@shelfsync/test-support/public-data';
import { describe, expect, it } from 'vitest';
import { formatContentType, isValidContentType, parseContentType } from '../index.ts';

function vectors(name) {
  const entries = JSON.parse(readFileSync(publicData(`mime/${name}.json`), 'utf8'));
  return entries.filter((entry) => typeof entry !== 'string');
}

/** The WHATWG serialisation, which has no space after a semicolon. Null if parsing fails. */
function reserialise(source, options) {
  if (!isValidContentType(source, options)) return null;
  const { type, parameters } = parseContentType(source, options);
  const written = Object.entries(parameters).map(([name, value]) =>
    formatContentType({ type, parameters: { [name]: value } }).slice(`${type}; `.length),
  );
  return [type, ...written].join(';');
}

describe.skipIf(noPublicData)('web-platform-tests', () => {
  it.each([
    ['mime-types', 74],
    ['generated-mime-types', 881],
  ])('passes %s', (name, count) => {
    const cases = vectors(name);
    expect(cases).toHaveLength(count);
    for (const { input, output } of cases) {
      expect.soft(reserialise(input, { mode: 'lenient' }), input).toBe(output);
    }
  });

  it('passes content-types', () => {
    const cases = vectors('content-types');
    expect(cases).toHaveLength(20);
    for (const { contentType, mimeType } of cases) {
      expect
        .soft(reserialise(contentType, { mode: 'lenient', duplicates: 'browser' }))
        .toBe(mimeType);
    }
  });
});
