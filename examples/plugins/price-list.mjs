// A destination that sends each item's price to a REST API. List this file under `plugins`, and add
// `destinations: { prices: { type: price-list, url: …, token: … } }` to the config.
import { defineDestination, z } from 'shelfsync';

export const destinations = [
  defineDestination({
    name: 'price-list',
    settings: z.object({ url: z.string(), token: z.string() }),
    api: ({ url, token }) => ({ baseUrl: url, auth: { type: 'bearer', token } }),
    entitySets: () => [
      {
        name: 'prices',
        table: 'item',
        fields: { sku: 'no', price: 'unit_price' },
        key: ['sku'],
        update: ['price'],
        adopt: true,
      },
    ],
    async open({ client, settings }) {
      const read = { name: 'read', path: 'prices/{id}', allowStatus: [404] };
      const save = { name: 'save', method: 'PUT', path: 'prices/{id}', allowStatus: [422] };
      async function find(id) {
        const { status, document } = await client.call(read, { params: { id } });
        return status === 404 ? undefined : { id, values: document };
      }
      return {
        id: settings.url,
        name: settings.url,
        batchSize: 1,
        findByKey: (_set, keys) => Promise.all(keys.map(({ sku }) => find(sku))),
        findById: (_set, ids) => Promise.all(ids.map(find)),
        async write(_set, [{ values, id = values.sku }]) {
          const { status, document, text } = await client.call(save, {
            params: { id },
            body: values,
          });
          return [
            status === 422
              ? { kind: 'refused', message: text }
              : { kind: 'done', entity: { id, values: document } },
          ];
        },
      };
    },
  }),
];
