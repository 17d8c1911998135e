import { durationSchema, z } from '@shelfsync/connector-kit';

/** The store's name alone, its myshopify.com address, or the address of its admin. */
const SHOP =
  /^(?:https?:\/\/)?(?:admin\.shopify\.com\/store\/)?([a-z\d][a-z\d-]*)(?:\.myshopify\.com)?(?:\/.*)?$/;

const shop = z
  .string()
  .trim()
  .toLowerCase()
  .regex(SHOP, "must be the store's myshopify.com address, such as example.myshopify.com")
  .transform((address) => address.replace(SHOP, '$1.myshopify.com'));

const credential = z.string().trim().min(1, 'is empty').optional();

export const settings = z
  .strictObject({
    shop,
    accessToken: credential,
    clientId: credential,
    clientSecret: credential,
    bulk: z.enum(['auto', 'always', 'never']).default('auto'),
    bulkStall: durationSchema
      .refine((ms) => ms > 0, 'must be more than 0')
      .optional()
      .describe(
        "How long a job's count may stand still before bulk: auto pages instead. Default: 30m.",
      ),
  })
  .superRefine(({ accessToken, clientId, clientSecret }, context) => {
    const complain = (key: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [key], message });
    const hasClient = clientId !== undefined || clientSecret !== undefined;
    if (accessToken !== undefined) {
      if (hasClient) complain('accessToken', 'cannot stand beside clientId and clientSecret');
    } else if (!hasClient) {
      complain('accessToken', 'is missing: give it, or else clientId and clientSecret');
    } else if (clientId === undefined) {
      complain('clientId', 'is missing: clientSecret needs it');
    } else if (clientSecret === undefined) {
      complain('clientSecret', 'is missing: clientId needs it');
    }
  });

export type Settings = z.output<typeof settings>;
