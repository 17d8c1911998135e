import { DIALECTS } from '@shelfsync/database/test/databases';
import { listDeliveryProblems } from '@shelfsync/delivery';
import { seededRandom } from '@shelfsync/testkit/simulators';
import { describe, expect, test } from 'vitest';
import { errorResult } from '../simulator/index.ts';
import { erp, ORDERS, writes } from './erp.ts';

const FIRST_SEED = Number(process.env.MODEL_SEED ?? 1);
const SEEDS = Array.from(
  { length: Number(process.env.MODEL_RUNS ?? 3) },
  (_, at) => FIRST_SEED + at,
);
const STEPS = 14;

const CALL_FAULTS = ['cut', 'reset', 'throttle', { status: 500 }, { status: 503 }, { status: 408 }];
const PART_FAULTS = [
  { status: 409, code: 'Internal_ServerError', message: 'Deadlocked.' },
  { status: 429, code: 'Application_TooManyRequests', message: 'Slow down.' },
  { status: 500, code: 'Internal_ServerError', message: 'No connection to the database.' },
];

describe.each(DIALECTS)('on %s', (dialect) => {
  test.each(SEEDS)(
    'after faults and kills the ERP equals the tables, with no order twice (seed %i)',
    async (seed) => {
      const random = seededRandom(seed);
      const { deliver, put, order, simulator, sets, database, tables, clock } = await erp(
        { orders: ORDERS },
        { dialect, pageSize: 7 },
      );
      const variants = [];
      const nextNo = { web: 1, outlet: 1 };
      const late = [];

      async function editStore() {
        // Few values, so that one often returns to what was last known to be sent.
        const no = `I${random.integer(1, 12)}`;
        const variant = { item_no: no, code: random.pick(['S', 'M', 'L']) };
        await put('item', {
          no,
          description: random.pick(['Bell', 'Horn']),
          unit_price: random.integer(1, 3),
          gtin: random.pick([null, '123']),
        });
        await put('item_variant', { ...variant, description: random.pick(['One', 'Two']) });
        variants.push(variant);
        if (!random.chance(0.4)) return;
        const connection = random.pick(['web', 'outlet']);
        const lines = Array.from({ length: random.integer(1, 3) }, () => random.pick(variants)).map(
          ({ item_no, code }) => ({
            item_no,
            variant_code: random.pick([code, code, null]),
            quantity: random.integer(1, 4),
            unit_price: random.integer(200, 999) / 100,
            discount: random.pick([0, 1.25]),
          }),
        );
        await order({ connection, external_id: String(nextNo[connection]++) }, [
          ...lines,
          { type: 'shipping', unit_price: 5 },
        ]);
      }

      async function workInErp() {
        for (const { id } of sets.items.all)
          if (random.chance(0.2)) sets.items.update(id, { displayName2: 'Ours' });
        const done = await database.find(tables.get('sales_header'));
        for (const booked of sets.salesOrders.all) {
          const header = done.find((it) => referenceOf(it) === booked.externalDocumentNumber);
          const isAlone = !late.some(
            (it) => it.externalDocumentNumber === booked.externalDocumentNumber,
          );
          if (isAlone && header.total === booked.totalAmountIncludingTax && random.chance(0.3))
            simulator.sales.shipAndInvoice(booked);
        }
      }

      /** A stopped run saves no more of what it has learned than a killed one. */
      async function deliverBadly() {
        const kill = new AbortController();
        simulator.onCall((call) => {
          if (random.chance(0.02)) kill.abort();
          if (random.chance(0.03)) simulator.expireTokens();
          if (writes('POST', 'salesOrders')(call) && random.chance(0.1)) {
            late.push(JSON.parse(call.body).requests[0].body);
            return { status: 504 };
          }
          return random.chance(0.15) ? random.pick(CALL_FAULTS) : undefined;
        });
        simulator.onOperation(({ method }) => {
          if (method !== 'GET' && random.chance(0.04)) kill.abort();
          return random.chance(0.05) ? errorResult(random.pick(PART_FAULTS)) : undefined;
        });
        await deliver({ signal: kill.signal, full: random.chance(0.15) });
        simulator.heal();
      }

      let arrived = 0;
      for (let step = 0; step < STEPS; step++) {
        for (let edits = random.integer(1, 5); edits > 0; edits--) await editStore();
        await deliverBadly();
        for (; arrived < late.length; arrived++) simulator.sales.createOrder(late[arrived]);
        await workInErp();
        await clock.sleep(random.integer(0, 20_000));
      }
      await deliver();
      expect(await deliver({ full: true })).toMatchObject({
        status: 'succeeded',
        sent: [],
        notes: [],
      });
      expect(await listDeliveryProblems(database)).toEqual([]);

      const rows = async (name, view) => (await database.find(tables.get(name))).map(view).sort();
      expect(
        sets.items.all.map((it) => [it.number, it.displayName, it.unitPrice, it.gtin]).sort(),
      ).toEqual(await rows('item', (it) => [it.no, it.description, it.unit_price, it.gtin ?? '']));
      expect(
        sets.itemVariants.all.map((it) => [it.itemNumber, it.code, it.description]).sort(),
      ).toEqual(await rows('item_variant', (it) => [it.item_no, it.code, it.description]));
      const booked = [...sets.salesOrders.all, ...sets.salesInvoices.all];
      expect(booked.length).toBeGreaterThan(5);
      expect(
        booked.map((it) => [it.externalDocumentNumber, it.totalAmountIncludingTax]).sort(),
      ).toEqual(await rows('sales_header', (it) => [referenceOf(it), it.total]));
    },
  );
});

const referenceOf = ({ connection, no }) => `${connection.toUpperCase()}-${no}`;
