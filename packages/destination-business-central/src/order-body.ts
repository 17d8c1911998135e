// https://learn.microsoft.com/dynamics365/business-central/dev-itpro/api-reference/v2.0/resources/dynamics_salesorder
import { type Json, valueAt } from '@shelfsync/connector-kit';
import type { OutgoingLine, OutgoingOrder } from '@shelfsync/delivery/contract';
import type { Properties } from './batch.ts';
import type { OrderSettings } from './settings.ts';

const ADDRESS_PARTS = ['AddressLine1', 'AddressLine2', 'City', 'Country', 'State', 'PostCode'];

/** What an order or an invoice says of a person. It is masked in messages and recordings. */
export const PERSONAL_PROPERTIES: readonly string[] = [
  ...['sellTo', 'billTo', 'shipTo'].flatMap((to) => ADDRESS_PARTS.map((part) => to + part)),
  'shipToName',
  'shipToContact',
  'billToName',
  'customerName',
  'email',
  'phoneNumber',
];

const MAX_LENGTHS: Readonly<Record<string, number>> = {
  shipToName: 100,
  shipToContact: 100,
  shipToAddressLine1: 100,
  shipToAddressLine2: 50,
  shipToCity: 30,
  shipToCountry: 10,
  shipToState: 30,
  shipToPostCode: 20,
};

/** A malformed email, or a letter in the phone number, would fail the whole order. */
const EMAIL = /^(?=.{1,80}$)[^\s@;]+@[^\s@;]+\.[^\s@;]+$/;
const PHONE = /^[\d\s()+./-]{1,30}$/;

/** The order without its personal data. */
export function orderBody(order: OutgoingOrder, settings: OrderSettings): Properties {
  const { currency, prices_include_tax } = order.header;
  return {
    externalDocumentNumber: order.reference,
    orderDate: order.date,
    customerNumber: settings.customer,
    ...(currency && { currencyCode: currency }),
    pricesIncludeTax: prices_include_tax === true,
    salesOrderLines: lineBodies(order, settings),
  };
}

/** They have no `sequence`, which some versions refuse. */
export function lineBodies({ lines }: OutgoingOrder, settings: OrderSettings): Properties[] {
  return lines
    .filter(({ itemId, row }) => itemId || Number(row.amount) !== 0)
    .map((line) => ({ ...objectOf(line, settings), ...amountsOf(line) }));
}

function objectOf(
  { row, itemId, variantId }: OutgoingLine,
  { accounts }: OrderSettings,
): Properties {
  if (itemId) {
    return {
      lineType: 'Item',
      itemId,
      ...(variantId && { itemVariantId: variantId }),
    };
  }
  const { shipping, fee, tip, giftCard, unknownItem, other } = accounts;
  const byType: Record<string, string | undefined> = {
    shipping,
    fee,
    tip,
    gift_card: giftCard,
    item: unknownItem,
  };
  const description = cut(textOf(row.description), 100);
  return {
    lineType: 'Account',
    lineObjectNumber: byType[String(row.type)] ?? other,
    ...(description && { description }),
  };
}

/** A discount must lie between nothing and the line's value. Any other is taken into the price. */
function amountsOf({ row, itemId }: OutgoingLine): Properties {
  const [quantity = 0, unitPrice = 0, discount = 0, amount = 0] = [
    row.quantity,
    row.unit_price,
    row.discount,
    row.amount,
  ].map(Number);
  if (quantity !== 0 && (discount === 0 || (discount > 0 && amount >= 0))) {
    return { quantity, unitPrice, discountAmount: discount };
  }
  const units = itemId && quantity !== 0 ? quantity : 1;
  return { quantity: units, unitPrice: Number((amount / units).toFixed(8)), discountAmount: 0 };
}

/** Who it goes to, and the properties that had to be cut or left out. */
export function personalBody({ header }: OutgoingOrder): { body: Properties; altered: string[] } {
  const part = (key: string) => textOf(valueAt(header.ship_to, key));
  const person = part('name') || textOf(header.customer_name);
  // Blank parts are sent too, or the customer's own address would show through.
  const address = header.ship_to
    ? {
        shipToName: part('company') || person,
        shipToContact: person,
        shipToAddressLine1: part('address1'),
        shipToAddressLine2: part('address2'),
        shipToCity: part('city'),
        shipToCountry: part('country'),
        shipToState: part('region'),
        shipToPostCode: part('postal_code'),
      }
    : {};

  const body: Properties = {};
  const altered: string[] = [];
  for (const [name, value] of Object.entries(address)) {
    body[name] = cut(value, MAX_LENGTHS[name] ?? value.length);
    if (body[name] !== value) altered.push(name);
  }
  const contacts = [
    ['email', textOf(header.email), EMAIL],
    ['phoneNumber', part('phone') || textOf(valueAt(header.bill_to, 'phone')), PHONE],
  ] as const;
  for (const [name, value, form] of contacts) {
    if (form.test(value)) body[name] = value;
    else if (value) altered.push(name);
  }
  return { body, altered };
}

function textOf(value: Json | undefined): string {
  return String(value ?? '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}

/** Lengths are in UTF-16 units, and half a character is not text. */
function cut(text: string, length: number): string {
  return text.slice(0, length).replace(/\p{Surrogate}$/u, '');
}
