import { expect, it } from 'vitest';
import { z } from 'zod';
import { element, node } from '../../test/shop.ts';
import { mappingJsonSchema } from './schema.ts';

const schema = z.fromJSONSchema(JSON.parse(JSON.stringify(mappingJsonSchema())));
const accepts = (rest) =>
  schema.safeParse({ mappings: [node(1, '/', 27), element(2, 'a', 'item', 1, rest)] }).success;

it('has a JSON Schema that tells a right row from a wrong one', () => {
  expect(accepts({ transform: ['trim', { keepIf: { not: { equals: 0 } } }] })).toBe(true);
  expect(accepts({ transform: 'trimm' })).toBe(false);
  expect(accepts({ filter: { not: { equal: 0 } } })).toBe(false);
});
