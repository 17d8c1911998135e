import { z } from '@shelfsync/connector-kit';

/** The hash alone, or the "API path" that comes with a new token. */
const STORE_HASH = /^(?:https:\/\/api\.bigcommerce\.com\/stores\/)?([\w-]+)(?:\/(?:v[23]\/?)?)?$/;

export const settings = z.strictObject({
  storeHash: z
    .string()
    .trim()
    .regex(STORE_HASH, 'must be the abc123 of https://api.bigcommerce.com/stores/abc123/v3/')
    .transform((text) => text.replace(STORE_HASH, '$1')),
  accessToken: z.string().trim().min(1, 'is empty'),
});

export type Settings = z.output<typeof settings>;
