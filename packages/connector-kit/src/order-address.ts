/** The store's key for each part of an address. */
type AddressKeys = Readonly<
  Record<
    'company' | 'address1' | 'address2' | 'city' | 'region' | 'postal_code' | 'country' | 'phone',
    string
  >
>;

/**
 * What a mapping row for `bill_to` or `ship_to` needs, to read an address with a `first_name` and a
 * `last_name`, or the first of a list. One of blanks, or of a preset country and region, is null.
 */
export function orderAddress(source: string, keys: AddressKeys) {
  const { company, address1, city, postal_code, phone } = keys;
  const entered = ['first_name', 'last_name', company, address1, city, postal_code, phone];
  const isGiven = { any: entered.map((key) => ({ source: key, empty: false })) };
  const parts = {
    name: { template: '{first_name} {last_name}', transform: 'trim', default: null },
    ...Object.fromEntries(
      Object.entries(keys).map(([part, key]) => [part, { source: key, default: null }]),
    ),
  } as const;
  return {
    source,
    transform: ['list', { where: isGiven }, { pickObject: parts }, 'first'],
    default: null,
  } as const;
}
