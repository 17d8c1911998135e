import { deliveryTable, ensureTables } from '@shelfsync/database';
import { testDatabase } from '@shelfsync/database/test/databases';
import { deliverTo } from '@shelfsync/delivery';
import { skippingClock } from '@shelfsync/http';
import { itemTables, SALES_TABLES } from '@shelfsync/tables';
import { onTestFinished } from 'vitest';
import { startBusinessCentral } from '../simulator/index.ts';
import { businessCentral } from '../src/index.ts';

export const ORDERS = {
  customer: '10000',
  accounts: { shipping: '40250', other: '40940' },
  since: '2030-01-01',
};

export const SHOPPER = {
  customer_name: 'Shopper Surname',
  email: 'shopper@example.com',
  ship_to: {
    name: 'Shopper Surname',
    company: null,
    address1: '12 Example Street',
    address2: null,
    city: 'Exampleton',
    region: 'TX',
    postal_code: '78701',
    country: 'US',
    phone: '+15550001234',
  },
};

/** Picks the calls that send this kind of write. */
export const writes = (method, set) => (call) =>
  call.url.includes('$batch') &&
  JSON.parse(call.body).requests.some((it) => it.method === method && it.url.includes(`/${set}`));

/** A database with the built-in tables, and a simulated company to deliver them to. */
export async function erp(settings = {}, { dialect, ...options } = {}) {
  const clock = skippingClock({ now: () => Date.parse('2030-02-01T12:00:00Z') });
  const simulator = await startBusinessCentral({ clock, ...options });
  onTestFinished(() => simulator.close());
  const { open, sql } = await testDatabase(dialect);
  const database = await open();
  const tables = await database.transaction((it) =>
    ensureTables(it, [...itemTables('business-central'), ...SALES_TABLES]),
  );
  async function put(name, ...rows) {
    const table = tables.get(name);
    const unblocked = table.fields.some((field) => field.name === 'blocked') && { blocked: false };
    await database.transaction((it) =>
      it.upsert(
        table,
        rows.map((row) => ({ ...unblocked, ...row })),
      ),
    );
  }

  function destination(changes = {}) {
    const { type: _, items, ...keys } = simulator.destination;
    const all = { ...keys, ...settings, ...changes };
    return {
      name: 'erp',
      type: businessCentral,
      settings: businessCentral.settings.parse({ ...all, items: { ...items, ...all.items } }),
      profile: 'business-central',
      baseUrl: simulator.url,
    };
  }

  return {
    simulator,
    clock,
    database,
    tables,
    open,
    sql,
    put,
    destination,
    sets: simulator.company.sets,
    states: (where) => database.find(deliveryTable, { where }),

    /** The result, with the run's notes and the writes that the company performed. */
    async deliver({ settings: changes, ...runOptions } = {}) {
      const notes = [];
      const from = simulator.operations.length;
      const onNote = (note) => notes.push(note);
      const run = await deliverTo(database, destination(changes), { clock, onNote, ...runOptions });
      const sent = simulator.operations.slice(from).filter(({ method }) => method !== 'GET');
      return { ...run, notes, sent };
    },

    /** An order of these lines, whose total is their sum unless the header says otherwise. */
    order(header, lines) {
      const key = { connection: header.connection ?? 'web' };
      const rows = lines.map(({ quantity = 1, discount = 0, ...line }, at) => ({
        ...key,
        order_id: header.external_id,
        external_id: String(at + 1),
        line_no: at + 1,
        type: 'item',
        item_no: null,
        variant_code: null,
        quantity,
        current_quantity: quantity,
        discount,
        amount: Number((quantity * line.unit_price - discount).toFixed(2)),
        sync_status: 'synced',
        ...line,
      }));
      const row = {
        ...key,
        no: `#${header.external_id}`,
        ordered_at: '2030-01-15T10:00:00.000Z',
        status: 'open',
        payment_status: 'paid',
        is_test: false,
        currency: 'USD',
        prices_include_tax: false,
        total: Number(rows.reduce((sum, { amount }) => sum + amount, 0).toFixed(2)),
        refunded: 0,
        sync_status: 'synced',
        ...SHOPPER,
        ...header,
      };
      return database.transaction(async (it) => {
        await it.upsert(tables.get('sales_header'), [row]);
        await it.upsert(tables.get('sales_line'), rows);
      });
    },
  };
}
