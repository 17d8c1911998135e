import { fork } from 'node:child_process';
import { once } from 'node:events';

export const VENDURE = process.env.TEST_VENDURE;
export const [USERNAME, PASSWORD] = ['keeper', 'password-of-the-test-server'];

/** A real Vendure server, and its admin API as a shopkeeper would use it. */
export async function startVendure() {
  const child = fork(new URL('server.cjs', import.meta.url), [USERNAME, PASSWORD], {
    cwd: VENDURE,
    env: { PATH: process.env.PATH, VENDURE_DISABLE_TELEMETRY: 'true' },
    execArgv: [],
  });
  const exited = once(child, 'exit');
  const [listening] = await Promise.race([once(child, 'message'), exited]);
  if (!listening?.port) throw new Error(`Vendure did not start from ${VENDURE}.`);
  const url = `http://${listening.address}:${listening.port}`;

  let session = '';
  async function admin(query, variables = {}) {
    const response = await fetch(`${url}/admin-api`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json', authorization: session },
      body: JSON.stringify({ query, variables }),
    });
    session ||= `Bearer ${response.headers.get('vendure-auth-token')}`;
    const { data, errors } = await response.json();
    if (errors) throw new Error(JSON.stringify(errors));
    return Object.values(data)[0];
  }
  const mutate = (name, type, input, fields = 'id') =>
    admin(`mutation ($input: ${type}!) { ${name}(input: $input) { ${fields} } }`, { input });
  const named = (name, more = {}) => ({ translations: [{ languageCode: 'en', name, ...more }] });

  async function logIn() {
    session = '';
    await admin(
      `mutation { login(username: "${USERNAME}", password: "${PASSWORD}") { __typename } }`,
    );
  }

  await logIn();
  const zone = await mutate('createZone', 'CreateZoneInput', { name: 'Home' });
  await mutate('createTaxCategory', 'CreateTaxCategoryInput', { name: 'Standard' });
  const channel = { id: '1', defaultTaxZoneId: zone.id, defaultShippingZoneId: zone.id };
  await mutate('updateChannel', 'UpdateChannelInput', channel, '__typename');

  /** A variant with a `size` gets that option. */
  async function add({ name, enabled = true, variants }) {
    const slug = `product-${variants[0]?.sku ?? 'bare'}`.toLowerCase();
    const input = { enabled, ...named(name, { slug, description: '' }) };
    const { id } = await mutate('createProduct', 'CreateProductInput', input);
    const sizes = variants.flatMap(({ size }) => (size ? { code: size, ...named(size) } : []));
    let options = [];
    if (sizes.length > 0) {
      const group = await mutate(
        'createProductOptionGroup',
        'CreateProductOptionGroupInput',
        { code: slug, ...named('Size'), options: sizes },
        'id options { id name }',
      );
      await admin(
        `mutation { addOptionGroupToProduct(productId: ${id}, optionGroupId: ${group.id}) { id } }`,
      );
      options = group.options;
    }
    const inputs = variants.map(({ size, ...variant }) => ({
      ...variant,
      ...named(size ?? name),
      productId: id,
      optionIds: options.filter((option) => option.name === size).map((option) => option.id),
    }));
    const created = await mutate('createProductVariants', '[CreateProductVariantInput!]', inputs);
    return { id, variantIds: created.map((variant) => variant.id) };
  }

  return {
    url,
    add,
    rename: (id, name) => mutate('updateProduct', 'UpdateProductInput', { id, ...named(name) }),
    updateVariant: (input) =>
      mutate('updateProductVariants', '[UpdateProductVariantInput!]', [input]),
    remove: (type, id) => admin(`mutation { delete${type}(id: ${id}) { result } }`),
    /** Logging out ends every session of the user. */
    endSessions: () => admin('mutation { logout { success } }').then(logIn),

    /** Read in another way than the sync reads them: variants as a list of their own. */
    async contents() {
      const { items: products } = await admin(
        '{ products { items { id name enabled updatedAt } } }',
      );
      const { items: variants } = await admin(`{ productVariants { items {
        id productId sku name enabled price currencyCode trackInventory stockOnHand options { name }
      } } }`);
      return { products, variants };
    },

    async close() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}
