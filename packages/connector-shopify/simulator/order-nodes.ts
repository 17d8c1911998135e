import {
  type Address,
  amountOf,
  type Catalogue,
  type Fulfillment,
  formatMoney,
  type MinorUnits,
  type Order,
  type OrderLine,
  type Refund,
  sumOf,
  totalsOf,
  unitsOf,
} from '@shelfsync/testkit/simulators';
import { GraphQLError } from 'graphql';
import { connection, type PageArguments } from './connection.ts';
import { gid, type Request, requireScope, timestamp, variantNode } from './nodes.ts';
import { findVariant } from './stock.ts';

/** One order, in Shopify's shape. */
export class OrderNodes {
  constructor(
    private readonly order: Order,
    private readonly catalogue: Catalogue,
    private readonly shopCurrency: string,
  ) {}

  node(): object {
    const { order } = this;
    const { tax, total, refunded } = totalsOf(order);
    const linesOf = (...types: OrderLine['type'][]) =>
      order.lines.filter(({ type }) => types.includes(type));
    const ended = (...states: Order['state'][]) =>
      states.includes(order.state) ? timestamp(order.updatedAt) : null;
    return {
      __typename: 'Order',
      id: gid('Order', order.id),
      name: `#${order.number}`,
      test: order.isTest,
      tags: [],
      sourceName: 'web',
      createdAt: timestamp(order.createdAt),
      processedAt: timestamp(order.createdAt),
      updatedAt: timestamp(order.updatedAt),
      closedAt: ended('closed', 'cancelled'),
      cancelledAt: ended('cancelled'),
      cancelReason: order.state === 'cancelled' ? 'OTHER' : null,
      displayFinancialStatus: financialStatus(order),
      displayFulfillmentStatus: fulfillmentStatus(order),
      currencyCode: this.shopCurrency,
      presentmentCurrencyCode: order.currency,
      taxesIncluded: order.taxIncluded,
      dutiesIncluded: false,
      totalPriceSet: this.#money(total),
      currentTotalPriceSet: this.#money(
        total - sumOf(order.lines, (line) => valueGone(order, line)),
      ),
      totalTaxSet: this.#money(tax),
      totalRefundedSet: this.#money(refunded),
      totalTipReceivedSet: this.#money(sumOf(linesOf('tip'), amountOf)),
      email: protectedField('email', order.email),
      billingAddress: order.billTo && addressNode(order.billTo),
      shippingAddress: order.shipTo && addressNode(order.shipTo),
      lineItems: (page: PageArguments, request: Request) =>
        connection(linesOf('item', 'tip', 'gift_card'), page, request, (line) =>
          this.#lineItem(line),
        ),
      shippingLines: (page: PageArguments & { includeRemovals: boolean }, request: Request) => {
        const shown = linesOf('shipping').filter(({ removed }) => page.includeRemovals || !removed);
        return connection(shown, page, request, (line) => this.#shippingLine(line));
      },
      additionalFees: linesOf('fee').map((line) => this.#fee(line)),
      fulfillments: ({ first }: { first?: number }) =>
        order.fulfillments.slice(0, first).map((it) => this.fulfillment(it)),
      refunds: ({ first }: { first?: number }) =>
        order.refunds.slice(0, first).map((it) => this.refund(it)),
      ...order.raw,
    };
  }

  fulfillment({ id, at, location, trackingNumber, isCancelled, lines }: Fulfillment): object {
    return {
      id: gid('Fulfillment', id),
      status: isCancelled ? 'CANCELLED' : 'SUCCESS',
      createdAt: timestamp(at),
      updatedAt: timestamp(at),
      location:
        (location && {
          name(_: unknown, request: Request) {
            requireScope(request, 'read_locations', 'name');
            return location;
          },
        }) ||
        null,
      trackingInfo: trackingNumber?.split(', ').map((number) => ({ number })) ?? [],
      fulfillmentLineItems: (page: PageArguments, request: Request) =>
        connection(this.#withLines(lines), page, request, ({ quantity, line }) => ({
          quantity,
          lineItem: this.#lineItem(line),
        })),
    };
  }

  refund({ id, at, amount, lines }: Refund): object {
    const all = this.#withLines(lines);
    const goods = all.filter(({ line }) => line.type !== 'shipping' && line.type !== 'fee');
    const shipping = all.filter(({ line }) => line.type === 'shipping');
    return {
      id: gid('Refund', id),
      createdAt: timestamp(at),
      updatedAt: timestamp(at),
      totalRefundedSet: this.#money(amount),
      refundLineItems: (page: PageArguments, request: Request) =>
        connection(goods, page, request, ({ line, quantity, amount, tax }) => ({
          quantity,
          lineItem: this.#lineItem(line),
          subtotalSet: this.#money(amount),
          totalTaxSet: this.#money(tax),
        })),
      refundShippingLines: (page: PageArguments, request: Request) =>
        connection(shipping, page, request, ({ line, amount, tax }) => ({
          shippingLine: this.#shippingLine(line),
          subtotalAmountSet: this.#money(this.order.taxIncluded ? amount - tax : amount),
          taxAmountSet: this.#money(tax),
        })),
    };
  }

  #withLines<Part extends { lineId: string }>(parts: readonly Part[]) {
    return parts.flatMap((part, at) => {
      const line = this.order.lines.find(({ id }) => id === part.lineId);
      return line ? [{ ...part, line, id: String(at + 1) }] : [];
    });
  }

  #lineItem(line: OrderLine): object {
    return {
      id: gid('LineItem', line.id),
      name: line.title,
      sku: line.sku,
      quantity: line.quantity,
      currentQuantity: () => unitsOf(this.order, line).current,
      isGiftCard: line.type === 'gift_card',
      variant: (_: unknown, request: Request) => {
        requireScope(request, 'read_products', 'variant');
        const row = findVariant(this.catalogue, line.variantId ?? '');
        return row && variantNode(row);
      },
      originalUnitPriceSet: this.#money(line.unitPrice),
      ...this.#discountsAndTax(line),
      duties: [],
      ...line.raw,
    };
  }

  #shippingLine(line: OrderLine): object {
    return {
      id: gid('ShippingLine', line.id),
      title: line.title,
      isRemoved: line.removed > 0,
      originalPriceSet: this.#money(line.quantity * line.unitPrice),
      ...this.#discountsAndTax(line),
      ...line.raw,
    };
  }

  #fee(line: OrderLine): object {
    const { taxLines } = this.#discountsAndTax(line);
    return {
      id: gid('AdditionalFee', line.id),
      name: line.title,
      price: this.#money(amountOf(line)),
      taxLines,
    };
  }

  #discountsAndTax({ discount, orderDiscount, tax }: OrderLine) {
    return {
      discountAllocations: [discount, orderDiscount]
        .filter(Boolean)
        .map((amount) => ({ allocatedAmountSet: this.#money(amount) })),
      taxLines: tax ? [{ priceSet: this.#money(tax) }] : [],
    };
  }

  /** Shopify writes 20 as "20.0". */
  #money(amount: MinorUnits): () => object {
    const { currency, exchangeRate } = this.order;
    const side = (value: number, currencyCode: string) => ({
      amount: Number.isInteger(value) ? value.toFixed(1) : String(value),
      currencyCode,
    });
    return () => {
      const paid = Number(formatMoney(amount, currency));
      const converted = exchangeRate === 1 ? paid : Number((paid * exchangeRate).toFixed(2));
      return {
        presentmentMoney: side(paid, currency),
        shopMoney: side(converted, this.shopCurrency),
      };
    };
  }
}

/** The value of a line's units that were removed or refunded. */
function valueGone(order: Order, line: OrderLine): MinorUnits {
  const value = amountOf(line) + (order.taxIncluded ? 0 : line.tax);
  return (
    line.quantity &&
    Math.floor((value * (line.quantity - unitsOf(order, line).current)) / line.quantity)
  );
}

function financialStatus(order: Order): string {
  const { total, refunded } = totalsOf(order);
  if (refunded > 0) return refunded < total ? 'PARTIALLY_REFUNDED' : 'REFUNDED';
  if (order.isPaid) return 'PAID';
  return order.state === 'cancelled' ? 'VOIDED' : 'PENDING';
}

function fulfillmentStatus(order: Order): string {
  const units = order.lines
    .filter(({ type }) => type === 'item')
    .map((line) => unitsOf(order, line));
  if (units.every(({ shipped }) => shipped === 0)) return 'UNFULFILLED';
  return units.every(({ shipped, current }) => shipped >= current)
    ? 'FULFILLED'
    : 'PARTIALLY_FULFILLED';
}

function addressNode(address: Address): object {
  return {
    name: protectedField('name', `${address.firstName} ${address.lastName}`),
    company: address.company,
    address1: protectedField('address1', address.address1),
    address2: protectedField('address2', address.address2),
    city: address.city,
    provinceCode: address.region,
    zip: protectedField('zip', address.postalCode),
    countryCodeV2: address.country,
    phone: protectedField('phone', address.phone),
  };
}

function protectedField(name: string, value: string | null) {
  return (_: unknown, { options }: Request) => {
    if (options.protectedData !== false) return value;
    throw new GraphQLError(`This app is not approved to use the ${name} field.`, {
      extensions: { code: 'ACCESS_DENIED' },
    });
  };
}
