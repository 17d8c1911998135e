import { HttpError, type Json } from '@shelfsync/connector-kit';
import type {
  BookedOrder,
  OrderBook,
  OutgoingOrder,
  WriteOutcome,
} from '@shelfsync/delivery/contract';
import { MAX_PARTS, type Part, type Properties, writeBatch } from './batch.ts';
import { asCode, type Company, etagOf, STANDARD_API } from './company.ts';
import { lineBodies, orderBody, personalBody } from './order-body.ts';
import type { OrderSettings } from './settings.ts';

const REFERENCE = 'externalDocumentNumber';
/** Business Central keeps five decimals of a price. */
const PRICE_PRECISION = 1e-5;

interface SalesOrder extends BookedOrder {
  readonly etag?: string | undefined;
  readonly lines: readonly Properties[];
}

export class SalesOrders implements OrderBook<SalesOrder> {
  constructor(
    private readonly company: Company,
    private readonly settings: OrderSettings,
  ) {}

  /** An item or variant is named in place of its id. */
  preview(order: OutgoingOrder): Properties {
    const personal = Object.keys(personalBody(order).body).map((name) => [name, '***']);
    const lines = order.lines.map(({ row, itemId, variantId }) => ({
      row,
      itemId: itemId && `(${row.item_no})`,
      variantId: variantId && `(${row.variant_code})`,
    }));
    return { ...orderBody({ ...order, lines }, this.settings), ...Object.fromEntries(personal) };
  }

  /** Invoicing deletes an order. Orders are read first, so that none slips between the two reads. */
  async find(references: readonly string[]): Promise<SalesOrder[][]> {
    const { company } = this;
    const orders = await company.where(
      'salesOrders',
      REFERENCE,
      references,
      '&$expand=salesOrderLines',
    );
    const invoices = await company.where('salesInvoices', REFERENCE, references);
    return references.map((reference) => {
      const isIts = (document: Properties) =>
        asCode(document[REFERENCE]) === reference && this.#mayBeOurs(document);
      const open = orders.filter(isIts);
      const billed = invoices.filter(isIts);
      const invoiced = new Set(billed.map(orderNoOf));
      for (const { number } of open) invoiced.delete(String(number));
      if (open.length > 0) invoiced.delete('');
      return [
        ...[...invoiced].map((no) => invoicedOrder(billed.filter((it) => orderNoOf(it) === no))),
        ...open.map(openOrder).sort((a, b) => a.no.localeCompare(b.no, 'en', { numeric: true })),
      ];
    });
  }

  /** Whether a deep insert is atomic is not documented, so each is a transaction of its own. */
  async create(order: OutgoingOrder): Promise<WriteOutcome> {
    const { context } = this.company;
    const { body: personal, altered } = personalBody(order);
    context.conceal(Object.values(personal).map(String));
    const body = { ...personal, ...orderBody(order, this.settings) };
    const url = this.company.urlOf('salesOrders');
    const outcome = await this.#write('create-order', [{ method: 'POST', url, body }]);
    if (outcome.kind === 'done' && altered.length > 0) {
      context.warn(
        `${order.reference}: ${altered.join(', ')} did not fit, and was cut or left out.`,
      );
    }
    // Nothing is stale about a new order: a 404 or 409 here names something that is missing.
    return outcome.kind === 'stale' ? { ...outcome, kind: 'refused' } : outcome;
  }

  /** A line's variant is applied after its price and discount, and resets them. So may a price list. */
  async correct(booked: SalesOrder, order: OutgoingOrder): Promise<WriteOutcome | undefined> {
    const sent = lineBodies(order, this.settings);
    const isSameLine = (line: Properties, at: number) =>
      Number(line.quantity) === sent[at]?.quantity &&
      (sent[at]?.itemId ?? line.itemId) === line.itemId;
    if (booked.lines.length !== sent.length || !booked.lines.every(isSameLine)) return undefined;

    const parts = booked.lines.flatMap((line, at): Part[] => {
      const { unitPrice = 0, discountAmount = 0 } = sent[at] ?? {};
      if (isNear(line.unitPrice, unitPrice) && isNear(line.discountAmount, discountAmount))
        return [];
      const url = this.company.urlOf(`salesOrders(${booked.id})/salesOrderLines(${line.id})`);
      return [{ method: 'PATCH', url, etag: etagOf(line), body: { unitPrice, discountAmount } }];
    });
    let outcome: WriteOutcome | undefined;
    while (parts.length > 0 && (!outcome || outcome.kind === 'done')) {
      outcome = await this.#write('correct-order', parts.splice(0, MAX_PARTS));
    }
    return outcome;
  }

  async removeCopy(copy: SalesOrder, kept: SalesOrder): Promise<boolean> {
    const shapeOf = ({ lines }: SalesOrder) =>
      JSON.stringify(lines.map((it) => [it.lineObjectNumber, it.itemVariantId, it.quantity]));
    // An invoiced order has left no lines to compare with.
    if (kept.lines.length > 0 && shapeOf(copy) !== shapeOf(kept)) return false;
    const url = this.company.urlOf(`salesOrders(${copy.id})`);
    const outcome = await this.#write('remove-copy', [{ method: 'DELETE', url, etag: copy.etag }]);
    if (outcome.kind === 'done' || outcome.kind === 'refused') return outcome.kind === 'done';
    throw new HttpError(
      'SERVER_ERROR',
      `${copy.no} is a second draft of ${kept.no}, and the next run deletes it: ${outcome.message}`,
    );
  }

  async #write(name: string, parts: readonly Part[]): Promise<WriteOutcome> {
    const batch = { name, api: STANDARD_API, parts, isAtomic: true };
    const [result] = await writeBatch(this.company.context.client, batch);
    if (result && 'kind' in result) return result;
    const id = (result?.body as Properties | null | undefined)?.id;
    return { kind: 'done', entity: id ? { id: String(id), values: {} } : undefined };
  }

  /** Without a prefix, a store's number may well be another customer's too. */
  #mayBeOurs({ customerNumber }: Properties): boolean {
    const { prefixes, customer } = this.settings;
    return !Object.values(prefixes).includes('') || asCode(customerNumber) === customer;
  }
}

function isNear(found: Json | undefined, sent: Json): boolean {
  return Math.abs(Number(found) - Number(sent)) < PRICE_PRECISION;
}

function orderNoOf(invoice: Properties): string {
  return String(invoice.orderNumber ?? '');
}

function openOrder(order: Properties): SalesOrder {
  const all = Array.isArray(order.salesOrderLines) ? (order.salesOrderLines as Properties[]) : [];
  // An item's extended text comes as comment lines.
  const lines = all
    .filter(({ lineType }) => lineType !== 'Comment')
    .sort((a, b) => Number(a.sequence) - Number(b.sequence));
  return {
    id: String(order.id),
    no: String(order.number),
    total: Number(order.totalAmountIncludingTax),
    currency: asCode(order.currencyCode),
    // `Open` is the API's word for released.
    isDraft:
      (order.status ?? 'Draft') === 'Draft' && !lines.some((it) => Number(it.shippedQuantity)),
    etag: etagOf(order),
    lines,
  };
}

/** One order may have been invoiced in several parts. */
function invoicedOrder(invoices: readonly Properties[]): SalesOrder {
  const [first = {}] = invoices;
  const total = invoices.reduce((sum, it) => sum + Number(it.totalAmountIncludingTax), 0);
  return {
    id: String(first.id),
    no: orderNoOf(first) || String(first.number),
    total: Number(total.toFixed(5)),
    currency: asCode(first.currencyCode),
    isDraft: false,
    lines: [],
  };
}
