import { HttpError } from '@shelfsync/connector-kit';
import type { Properties } from './batch.ts';
import { asCode, type Company } from './company.ts';
import type { OrderSettings, Settings } from './settings.ts';

/** The entity set that holds each default's code. */
const CODE_SETS = {
  generalProductPostingGroupCode: 'generalProductPostingGroups',
  inventoryPostingGroupCode: 'inventoryPostingGroups',
  baseUnitOfMeasureCode: 'unitsOfMeasure',
  itemCategoryCode: 'itemCategories',
  taxGroupCode: 'taxGroups',
} as const;

/** All that the settings name and the company lacks. */
export async function verify(company: Company): Promise<string[]> {
  const { items, pages, orders } = company.context.settings;
  const problems = await verifyDefaults(company, items.defaults);
  for (const [at, { api, entitySet, fields }] of pages.entries()) {
    try {
      await company.list(`${api}/${entitySet}`, `?$top=1&$select=${Object.keys(fields)}`);
    } catch (error) {
      if (!(error instanceof HttpError) || error.code !== 'REFUSED') throw error;
      problems.push(`pages[${at}]: ${error.message}`);
    }
  }
  return orders ? [...problems, ...(await verifyOrders(company, orders))] : problems;
}

async function verifyDefaults(
  company: Company,
  defaults: Settings['items']['defaults'],
): Promise<string[]> {
  const problems: string[] = [];
  for (const [key, entitySet] of Object.entries(CODE_SETS)) {
    const code = defaults[key as keyof typeof CODE_SETS];
    if (code && !(await find(company, entitySet, 'code', code))) {
      problems.push(
        `items.defaults.${key}: ${company.name} has no ${code} among its ${entitySet}.`,
      );
    }
  }
  const isStocked = (defaults.type ?? 'Inventory') === 'Inventory';
  const lacking = [
    !defaults.generalProductPostingGroupCode && 'generalProductPostingGroupCode',
    !defaults.inventoryPostingGroupCode && isStocked && 'inventoryPostingGroupCode',
    !defaults.baseUnitOfMeasureCode && 'baseUnitOfMeasureCode',
  ].filter(Boolean);
  if (lacking.length > 0) {
    company.context.warn(
      `items.defaults has no ${lacking.join(', ')}. Unless a template under API Setup fills that in, a new item cannot go on an order.`,
    );
  }
  return problems;
}

async function verifyOrders(
  company: Company,
  { customer, accounts }: OrderSettings,
): Promise<string[]> {
  const problems: string[] = [];
  const found = await find(company, 'customers', 'number', customer);
  if (!found) problems.push(`orders.customer: ${company.name} has no customer ${customer}.`);
  else if (['Ship', 'Invoice', 'All'].includes(String(found.blocked))) {
    problems.push(`orders.customer: the customer ${customer} is blocked.`);
  }
  for (const [key, number] of Object.entries(accounts)) {
    const fault = number && faultOf(await find(company, 'accounts', 'number', number));
    if (fault) problems.push(`orders.accounts.${key}: the G/L account ${number} ${fault}.`);
  }
  return problems;
}

function faultOf(account: Properties | undefined): string | undefined {
  if (!account) return 'does not exist';
  if (account.blocked === true) return 'is blocked';
  if ((account.accountType ?? 'Posting') !== 'Posting') return 'is not a posting account';
  return account.directPosting === false ? 'does not allow direct posting' : undefined;
}

async function find(
  company: Company,
  entitySet: string,
  field: string,
  code: string,
): Promise<Properties | undefined> {
  return (await company.where(entitySet, field, [code])).find((it) => asCode(it[field]) === code);
}
