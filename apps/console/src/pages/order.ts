import { rejectTable } from '@shelfsync/database';
import type { Json, Row } from '@shelfsync/mapping';
import { counted, shortened } from '@shelfsync/output';
import { findOrder, lacksItem, type StoredOrder } from '@shelfsync/sales';
import { html } from 'hono/html';
import { itemLink } from '../links.ts';
import { type Handler, PageError } from '../request.ts';
import { connectionNamed } from '../services.ts';
import {
  badge,
  type Content,
  card,
  code,
  type Html,
  labelled,
  link,
  muted,
} from '../views/components.ts';
import { deliveryCard } from '../views/deliveries.ts';
import { fieldsTable } from '../views/fields.ts';
import { inWords, moneyValue, moneyWithCurrency, orderBadges, timeValue } from '../views/orders.ts';
import { staleNotice } from '../views/stale-notice.ts';
import { type Column, table } from '../views/table.ts';
import { storedValue } from '../views/value.ts';

export const orderPage: Handler = async (request, services) => {
  const connection = request.text('connection') ?? '';
  const id = request.text('id') ?? '';
  const order = await findOrder(services.database, connection, id);
  if (!order) throw new PageError(404, `“${connection}” has no order with the id “${id}”.`);
  const { header, fulfillments, refunds } = order;
  const rejects = await services.database.find(rejectTable, {
    where: { connection, id, kind: order.table.name },
  });

  return {
    title: `Order ${shortened(String(header.no || id), 160)}`,
    section: 'Orders',
    lead: html`${orderBadges(header)} <span>In ${connection}, placed ${timeValue(header.ordered_at)}</span>`,
    body: [
      rejects.map(staleNotice),
      html`<div class="card">${figures(header)}</div>`,
      linesCard(order),
      await deliveryCard(services, order.table.name, { connection, external_id: id }),
      fulfillments.length > 0 && fulfillmentsCard(order),
      refunds.length > 0 && refundsCard(order),
      card('Header', fieldsTable(order.table, header, connectionNamed(services, connection))),
    ],
  };
};

function figures(header: Row): Html {
  return labelled('figures', {
    Total: moneyWithCurrency(header.total, header),
    [header.prices_include_tax ? 'Tax, in the prices' : 'Tax']: moneyValue(header.tax, header),
    Refunded: moneyValue(header.refunded, header),
    Payment: inWords(header.payment_status),
    Fulfilment: inWords(header.fulfillment_status),
  });
}

function linesCard({ header, lines }: StoredOrder): Html {
  const money = (heading: string, field: string, look = 'number minor'): Column<Row> => ({
    heading,
    cell: (line) => moneyValue(line[field], header),
    look,
  });
  const columns: Column<Row>[] = [
    { heading: 'Item', cell: itemOf, look: 'prose' },
    {
      heading: 'Description',
      cell: (line) => unlessGone(line, descriptionOf(line)),
      look: 'prose',
    },
    { heading: 'Quantity', cell: quantityOf, look: 'number' },
    money('Unit price', 'unit_price'),
    money('Discount', 'discount'),
    money('Tax', 'tax'),
    money('Amount', 'amount', 'number'),
  ];
  return card(
    'Lines',
    table('Lines', columns, lines),
    counted(lines.filter(stands).length, 'line'),
  );
}

function fulfillmentsCard({ lines, fulfillments }: StoredOrder): Html {
  const columns: Column<Row>[] = [
    {
      heading: 'Line',
      cell: (row) => unlessGone(row, lineNamed(lines, row.line_id)),
      look: 'prose',
    },
    { heading: 'Quantity', cell: ({ quantity }) => storedValue(quantity), look: 'number' },
    { heading: 'Shipped', cell: ({ shipped_at }) => timeValue(shipped_at), look: 'minor' },
    { heading: 'From', cell: ({ location }) => storedValue(location), look: 'minor' },
    {
      heading: 'Tracking number',
      cell: ({ tracking_number }) => storedValue(tracking_number),
      look: 'prose',
    },
  ];
  return card('Fulfilments', table('Fulfilments', columns, fulfillments));
}

function refundsCard({ header, lines, refunds }: StoredOrder): Html {
  const refundedLines = (refund: Row): Content => {
    const parts = (Array.isArray(refund.lines) ? refund.lines : []).map((part) => {
      const { line_id, quantity } = Object(part) as Row;
      return `${quantity ? `${quantity} × ` : ''}${lineNamed(lines, line_id)}`;
    });
    return parts.length > 0 ? parts.join(', ') : muted('No line');
  };
  const columns: Column<Row>[] = [
    { heading: 'Refunded', cell: ({ refunded_at }) => timeValue(refunded_at) },
    { heading: 'For', cell: (refund) => unlessGone(refund, refundedLines(refund)), look: 'prose' },
    { heading: 'Amount', cell: ({ amount }) => moneyValue(amount, header), look: 'number' },
  ];
  return card('Refunds', table('Refunds', columns, refunds));
}

function itemOf(line: Row): Content {
  const { type, item_no, variant_code } = line;
  if (lacksItem(line)) return badge('warn', 'No item');
  if (!item_no) return muted(inWords(type));
  return html`${link(itemLink(item_no), code(String(item_no)))} ${variant_code && muted(code(String(variant_code)))}`;
}

function quantityOf({ quantity, current_quantity }: Row): Content {
  return [
    storedValue(quantity),
    current_quantity !== quantity && muted(`, now ${current_quantity}`),
  ];
}

function descriptionOf({ description, external_id }: Row): string {
  return shortened(String(description || external_id), 160);
}

function lineNamed(lines: readonly Row[], id: Json | undefined): string {
  return descriptionOf(lines.find(({ external_id }) => external_id === id) ?? { external_id: id });
}

function stands({ sync_status }: Row): boolean {
  return sync_status !== 'deleted';
}

function unlessGone(row: Row, content: Content): Content {
  return stands(row) ? content : html`<s>${content}</s> ${badge('plain', 'Gone from the store')}`;
}
