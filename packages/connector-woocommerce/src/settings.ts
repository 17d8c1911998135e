import { urlSchema, z } from '@shelfsync/connector-kit';

export const settings = z
  .strictObject({
    url: urlSchema.optional().describe("The store's home page, with its path if it has one."),
    baseUrl: urlSchema.optional().describe('An origin to call instead. Without url, the store.'),
    consumerKey: z.string().min(1).describe('Of a REST API key with read access.'),
    consumerSecret: z.string().min(1),
    queryStringAuth: z
      .boolean()
      .optional()
      .describe('Sends the key in the URL, for a server that drops the Authorization header.'),
  })
  .refine(({ url, baseUrl }) => url ?? baseUrl, { path: ['url'], error: 'is missing' });

export type Settings = z.output<typeof settings>;

/** Where WordPress is, also if the API's own address was given. */
export function siteOf({ url, baseUrl }: Settings): string {
  const { origin, pathname } = new URL(String(url ?? baseUrl));
  return origin + pathname.replace(/\/wp-json(\/.*)?$|\/+$/, '');
}

export function storeIdOf(settings: Settings): string {
  return siteOf(settings).replace(/^https?:\/\//, '');
}
