import { type Company, dialog } from './company.ts';
import { Refusal } from './entity-store.ts';
import { type Entity, NO_GUID } from './schema.ts';

const round = (amount: number): number => Math.round(amount * 100 + Math.sign(amount) * 1e-6) / 100;

/** A company's rules for its sales orders. */
export class Sales {
  constructor(private readonly company: Company) {}

  linesOf(order: Entity): Entity[] {
    return this.company.sets.salesOrderLines.where('documentId', order.id);
  }

  createOrder({ salesOrderLines = [], ...body }: Entity): Entity {
    const { company } = this;
    const values = company.sets.salesOrders.parse(body);
    if (!values.customerNumber) throw dialog('A customerNumber or a customerID must be provided.');
    const customer = company.related('customers', values.customerNumber);
    if (customer.blocked !== '_x0020_') throw dialog(`Customer ${customer.number} is blocked.`);
    if (values.shipToCountry) company.related('countriesRegions', values.shipToCountry);
    if (values.currencyCode) company.related('currencies', values.currencyCode);
    if (/[a-z]/i.test(String(values.phoneNumber ?? '')))
      throw dialog('Phone No. must not contain letters.');
    if (values.email && !/^[^\s@]+@[^\s@]+$/.test(String(values.email))) {
      throw dialog(`The email address "${values.email}" is not valid.`);
    }
    const order = company.sets.salesOrders.add({
      ...values,
      number: values.number || `S-ORD${100_000 + company.journal.next()}`,
      currencyCode: values.currencyCode || company.currency,
    });
    for (const line of salesOrderLines as Entity[]) this.#createLine(order, line);
    return this.#total(order);
  }

  updateLine(line: Entity, change: Entity): Entity {
    const order = this.company.related('salesOrders', line.documentId, 'id');
    if (order.status !== 'Draft') {
      throw new Refusal(
        'Application_FieldValidationException',
        "Status must be equal to 'Open' in Sales Header.",
      );
    }
    const updated = this.company.sets.salesOrderLines.update(
      line.id,
      this.#apply(order, line, change),
    );
    this.#total(order);
    return updated;
  }

  removeOrder(order: Entity): void {
    const { salesOrders, salesOrderLines } = this.company.sets;
    for (const { id } of this.linesOf(order)) salesOrderLines.remove(id);
    salesOrders.remove(order.id);
  }

  /** As posting does, this deletes the order and leaves an invoice under a new id. */
  shipAndInvoice(order: Entity): Entity {
    const { salesInvoices } = this.company.sets;
    const kept = Object.entries(order).filter(([name]) => name in salesInvoices.schema.properties);
    this.removeOrder(order);
    const number = `PS-INV${100_000 + this.company.journal.next()}`;
    return salesInvoices.add({ ...Object.fromEntries(kept), number, orderNumber: order.number });
  }

  #createLine(order: Entity, body: Entity): void {
    const lines = this.company.sets.salesOrderLines;
    const values = lines.parse(body);
    if ('sequence' in values) throw dialog('The sequence cannot be set.');
    const start = {
      ...this.#objectOf(values),
      documentId: order.id,
      sequence: (this.linesOf(order).length + 1) * 10_000,
      quantity: 0,
      discountAmount: 0,
    };
    lines.add(this.#apply(order, start, values));
  }

  #objectOf({ itemId, lineType, lineObjectNumber }: Entity): Entity {
    const { company } = this;
    if (lineType === 'Account') {
      const account = company.related('accounts', lineObjectNumber);
      if (!account.directPosting)
        throw mustHave('Direct Posting', `G/L Account: No.=${account.number}`);
      return { itemId: NO_GUID, description: account.displayName, unitPrice: 0 };
    }
    const item = itemId
      ? company.related('items', itemId, 'id')
      : company.related('items', lineObjectNumber);
    const where = `Item: No.=${item.number}`;
    if (item.blocked) throw dialog(`Blocked must be equal to 'No' in ${where}.`);
    if (!item.generalProductPostingGroupCode) throw mustHave('Gen. Prod. Posting Group', where);
    if (item.type === 'Inventory' && !item.inventoryPostingGroupCode)
      throw mustHave('Inventory Posting Group', where);
    const { id, number, displayName: description, unitPrice } = item;
    return { lineType: 'Item', itemId: id, lineObjectNumber: number, description, unitPrice };
  }

  /** The variant comes last on the page, so it overrules a price and discount sent with it. */
  #apply(order: Entity, old: Entity, change: Entity): Entity {
    const line = { ...old, ...change };
    if (change.itemVariantId) {
      const variant = this.company.related('itemVariants', change.itemVariantId, 'id');
      if (variant.itemId !== line.itemId) throw dialog('The variant belongs to another item.');
      line.description = variant.description;
      line.discountAmount = 0;
      line.unitPrice = this.company.priceList.get(String(line.lineObjectNumber)) ?? line.unitPrice;
    }
    const value = round(Number(line.quantity) * Number(line.unitPrice));
    const share = Number(line.discountAmount) === 0 ? 0 : Number(line.discountAmount) / value;
    if (share < 0 || share > 1)
      throw dialog('The line discount must be between 0 and 100 percent.');

    const amount = round(value - Number(line.discountAmount));
    const rate = this.company.taxPercent / 100;
    const tax = round(order.pricesIncludeTax ? (amount * rate) / (1 + rate) : amount * rate);
    const net = order.pricesIncludeTax ? round(amount - tax) : amount;
    return {
      ...line,
      amountExcludingTax: net,
      totalTaxAmount: tax,
      amountIncludingTax: round(net + tax),
    };
  }

  #total(order: Entity): Entity {
    const sum = (name: string) =>
      round(this.linesOf(order).reduce((all, line) => all + Number(line[name]), 0));
    return this.company.sets.salesOrders.update(order.id, {
      totalAmountExcludingTax: sum('amountExcludingTax'),
      totalTaxAmount: sum('totalTaxAmount'),
      totalAmountIncludingTax: sum('amountIncludingTax'),
    });
  }
}

function mustHave(field: string, where: string): Refusal {
  return new Refusal(
    'Application_FieldValidationException',
    `${field} must have a value in ${where}. It cannot be zero or empty.`,
  );
}
