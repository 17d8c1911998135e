// https://shopify.dev/docs/apps/launch/protected-customer-data
// A field that the app may not read comes as null, beside an error with its path.

/** The keys of an order under which a shopper's details stand. */
export const PERSONAL_FIELDS = ['email', 'phone', 'billingAddress', 'shippingAddress', 'customer'];

export const REFUSED_FIELDS_WARNING =
  "Shopify withholds some of the shoppers' details, so those fields are null. Ask for protected customer data in the app's settings, or set personalData: false.";

interface FieldError {
  readonly path?: readonly unknown[] | undefined;
  readonly extensions?: { readonly code?: string | undefined } | null | undefined;
}

export function isRefusedDetail({ path = [], extensions }: FieldError): boolean {
  // Shopify's own example of this error has no code.
  const { code = 'ACCESS_DENIED' } = extensions ?? {};
  return code === 'ACCESS_DENIED' && path.some((key) => PERSONAL_FIELDS.includes(String(key)));
}
