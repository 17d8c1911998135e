import { startBusinessCentral } from '@shelfsync/destination-business-central/simulator';
import { cyan, type Printer } from '@shelfsync/output';
import type { Invocation } from '../../action.ts';
import { type Delivered, deliver } from '../deliver/deliver.ts';

/** A simulated Business Central that is running. */
interface Erp {
  /** What the config needs in order to deliver to it. */
  readonly config: object;
  deliver(invocation: Invocation): Promise<Delivered>;
  /** Shows one item as it has arrived. */
  print(out: Printer, no: string): void;
  close(): Promise<void>;
}

export async function startErp(): Promise<Erp> {
  const { destination, company, url, close } = await startBusinessCentral();
  const { items, itemVariants } = company.sets;
  company.taxPercent = 8;
  const accounts = { shipping: '40250', other: '40940', unknownItem: '40940' };
  const orders = { customer: '10000', accounts, since: '2020-01-01' };
  return {
    config: { profile: 'business-central', destinations: { erp: { ...destination, orders } } },
    deliver(invocation) {
      invocation.out.line();
      invocation.out.line(`Delivering to a simulated Business Central at ${url}:`);
      invocation.out.line();
      return deliver(invocation, [], {});
    },
    print(out, no) {
      const fields = ['number', 'displayName', 'unitPrice', 'inventoryPostingGroupCode'];
      const codes = itemVariants.where('itemNumber', no).map(({ code }) => code);
      const cells = fields.map((field) => String(items.find(no)?.[field]));
      out.line();
      out.line('And this is ', cyan(no), ' in Business Central:');
      out.table([...fields, 'variants'], [[...cells, codes.join(', ')]], '  ');
    },
    close,
  };
}
