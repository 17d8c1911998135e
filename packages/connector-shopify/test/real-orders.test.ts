// The recordings were made with other queries. Each is served by the simulator, which adds only
// what the recording lacks: no amount is made up.
import { readFileSync } from 'node:fs';
import { noPublicData, publicData } from '@shelfsync/test-support/public-data';
import { describe, expect, test } from 'vitest';
import { openOrders } from './order-shop.ts';

/** Where only the shop's side was recorded, the shopper paid in the shop's currency. */
function withBothSides(_key: string, value) {
  return value?.shopMoney ? { presentmentMoney: value.shopMoney, ...value } : value;
}

function recordedOrders() {
  const text = readFileSync(publicData('shopify/graphql-orders.json'), 'utf8');
  return JSON.parse(text, withBothSides).flatMap(({ body: { data } }) => {
    const order = data.order ?? Object.values(data)[0].order;
    return order ? [order] : [];
  });
}

const listOf = (nodes) => ({ nodes, pageInfo: { hasNextPage: false } });

async function synced(recorded) {
  const { id: _, lineItems, shippingLines, ...raw } = recorded;
  const currency = recorded.totalPriceSet?.presentmentMoney.currencyCode ?? 'CAD';
  const lines = [
    ...(lineItems?.nodes ?? []).map((raw) => ({ quantity: raw.quantity, raw })),
    ...(shippingLines?.nodes ?? []).map((raw) => ({ type: 'shipping', raw })),
  ];
  const shop = await openOrders({ currency: 'CAD', orders: [{ currency, lines, raw }] });
  const run = await shop.sync({ streams: ['orders'] });
  expect(run).toMatchObject({ error: null, streams: [{ counts: { created: 1 } }] });
  return { ...(await shop.order()), warnings: run.warnings };
}

describe.skipIf(noPublicData)('orders recorded from real stores', () => {
  const paid = (set) => Number(set.presentmentMoney.amount);

  test("give Shopify's own totals, with a remainder only where the discounts were not recorded", async () => {
    const orders = recordedOrders().filter((order) => order.totalPriceSet && order.lineItems);
    const remainders = [];
    for (const order of orders) {
      const { header, lines, warnings } = await synced(order);
      expect(header).toMatchObject({
        total: paid(order.totalPriceSet),
        tax: paid(order.totalTaxSet),
      });
      expect(lines.reduce((sum, line) => sum + line.amount, header.tax)).toBeCloseTo(
        header.total,
        5,
      );

      const prices = order.lineItems.nodes.map(
        (line) => line.quantity * paid(line.originalUnitPriceSet),
      );
      const discount = paid(order.subtotalPriceSet) - prices.reduce((sum, price) => sum + price);
      const others = lines.filter(({ type }) => type === 'other').map(({ amount }) => amount);
      expect([others, warnings.length]).toEqual(discount ? [[discount], 1] : [[], 0]);
      remainders.push(...others);
    }
    expect([orders.length, remainders]).toEqual([11, [-5, -20, -20]]);
  });

  test("are in the shopper's currency, and keep the units that an edit removed", async () => {
    const orders = recordedOrders();
    const abroad = await synced(orders.find(({ name }) => name === '#1338'));
    expect(abroad.header).toMatchObject({
      currency: 'USD',
      total: 7,
      attributes: { shop_total: 10 },
    });
    const edited = await synced(orders.findLast(({ id }) => id.endsWith('8913892278578')));
    expect(edited).toMatchObject({
      header: { total: 226, payment_status: 'paid', attributes: { current_total: 113 } },
      lines: [{ quantity: 2, current_quantity: 1, amount: 200, tax: 26 }],
    });
  });

  test('show a cancellation with its refund, and no cancelled shipment', async () => {
    const orders = recordedOrders();
    const cancelled = orders.find(({ name }) => name === '#1390');
    const empty = { refundLineItems: listOf([]), refundShippingLines: listOf([]) };
    const refunds = cancelled.refunds.map((refund) => ({ ...empty, ...refund }));
    expect(await synced({ ...cancelled, refunds })).toMatchObject({
      header: { status: 'cancelled', payment_status: 'refunded', refunded: 20 },
      refunds: [{ external_id: '1024353632562', amount: 20 }],
    });

    const shipments = [];
    for (const order of orders.filter(
      ({ name, fulfillments }) => name === '#1167' && fulfillments,
    )) {
      const fulfillments = order.fulfillments.map((it) => ({
        ...it,
        fulfillmentLineItems: listOf(it.fulfillmentLineItems.nodes),
      }));
      shipments.push((await synced({ ...order, fulfillments })).shipments);
    }
    expect(shipments).toMatchObject([[{ line_id: '19305079374130', quantity: 1 }], []]);
  });
});
