// The parts of an order that the connector itself relies on. All other fields pass through.
import { z } from '@shelfsync/connector-kit';
import { connection } from '../graphql.ts';

const money = z.looseObject({ presentmentMoney: z.looseObject({ amount: z.string() }) });
export type Money = z.output<typeof money>;

const reference = z.looseObject({ id: z.string() });
/** A shipping line may have no id. */
const shippingReference = z.looseObject({ id: z.string().nullish() });

const shippingLine = shippingReference.extend({
  originalPriceSet: money,
  discountAllocations: z.array(z.looseObject({ allocatedAmountSet: money })),
});
export type ShippingLine = z.output<typeof shippingLine>;

export const LIST_SHAPES = {
  lineItems: connection(reference),
  shippingLines: connection(shippingLine),
  fulfillmentLineItems: connection(
    z.looseObject({ quantity: z.number().nullable(), lineItem: reference }),
  ),
  refundLineItems: connection(z.looseObject({ lineItem: reference })),
  refundShippingLines: connection(
    z.looseObject({
      shippingLine: shippingReference,
      subtotalAmountSet: money,
      taxAmountSet: money,
    }),
  ),
};

const { lineItems, shippingLines, fulfillmentLineItems, refundLineItems, refundShippingLines } =
  LIST_SHAPES;

export const order = reference.extend({
  updatedAt: z.string(),
  taxesIncluded: z.boolean(),
  lineItems,
  shippingLines,
  fulfillments: z.array(reference.extend({ fulfillmentLineItems })),
  refunds: z.array(reference.extend({ refundLineItems, refundShippingLines })),
});

export type Order = z.output<typeof order>;
