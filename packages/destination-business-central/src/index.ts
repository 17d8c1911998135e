import type { Json } from '@shelfsync/connector-kit';
import {
  type DestinationType,
  defineDestination,
  type EntitySet,
} from '@shelfsync/delivery/contract';
import { api } from './api.ts';
import { MAX_PARTS } from './batch.ts';
import { openCompany } from './company.ts';
import { Entities } from './entities.ts';
import { PERSONAL_PROPERTIES } from './order-body.ts';
import { SalesOrders } from './orders.ts';
import { ITEM_FIELDS, type Settings, serverOf, settings } from './settings.ts';
import { verify } from './verify.ts';

/** The API has no null. A type that is not listed is blank text. */
const BLANKS: Readonly<Record<string, Json>> = {
  integer: 0,
  decimal: 0,
  boolean: false,
  date: '0001-01-01',
  datetime: '0001-01-01T00:00:00Z',
};

export const businessCentral: DestinationType<Settings> = defineDestination({
  name: 'business-central',
  settings,
  api,
  secrets: ['clientSecret', 'accessKey', ...PERSONAL_PROPERTIES],
  profile: 'business-central',
  entitySets: ({ items, pages }) => [...itemSets(items), ...pages.map(pageSet)],

  orders: ({ orders }) =>
    orders && {
      name: 'salesOrders',
      since: orders.since,
      paymentStatuses: orders.paymentStatus,
      includeTests: orders.includeTests,
      prefixes: orders.prefixes,
      maxReferenceLength: 35,
      tolerance: orders.tolerance,
      resendAfterMs: orders.resendAfter,
      takesUnknownItems: orders.accounts.unknownItem !== undefined,
    },

  encode(value, type) {
    if (value === null) return BLANKS[type] ?? '';
    return type === 'json' ? JSON.stringify(value) : value;
  },

  async open(context) {
    const { orders, environment } = context.settings;
    const company = await openCompany(context);
    const entities = new Entities(company);
    // A sandbox that was copied from production has the same company ids.
    const place = serverOf(context.settings)?.pathname.slice(1) ?? environment;
    return {
      id: `${place}/${company.id}`.toLowerCase(),
      name: place ? `${company.name} in ${place}` : company.name,
      batchSize: MAX_PARTS,
      findByKey: (set, keys) => entities.findByKey(set, keys),
      findById: (set, ids) => entities.findById(set, ids),
      write: (set, writes) => entities.write(set, writes),
      orders: orders && new SalesOrders(company, orders),
      verify: () => verify(company),
    };
  },
});

function itemSets({ defaults, update, adopt }: Settings['items']): EntitySet[] {
  const updated = Object.entries(ITEM_FIELDS)
    .filter(([name, field]) => update.includes(name) || update.includes(field))
    .map(([name]) => name);
  const type = defaults.type?.replace('-', '_x002D_');
  return [
    {
      name: 'items',
      table: 'item',
      fields: { number: 'no', ...ITEM_FIELDS },
      key: ['number'],
      update: updated,
      defaults: { ...defaults, ...(type && { type }) },
      adopt,
    },
    {
      name: 'itemVariants',
      table: 'item_variant',
      fields: { itemNumber: 'item_no', code: 'code', description: 'description' },
      key: ['itemNumber', 'code'],
      update: updated.includes('displayName') ? ['description'] : [],
      adopt,
    },
  ];
}

function pageSet({ api, entitySet, update, ...page }: Settings['pages'][number]): EntitySet {
  const others = Object.keys(page.fields).filter((name) => !page.key.includes(name));
  return { ...page, name: `${api}/${entitySet}`, update: update ?? others };
}
