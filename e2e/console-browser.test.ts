import { readdirSync, readFileSync } from 'node:fs';
import { CHROMIUM, OFFLINE_FLAGS } from '@shelfsync/test-support/chromium';
import { noSlowSuite } from '@shelfsync/test-support/slow-suite';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { project } from './command.ts';
import { LATER_PAGE, site, store } from './workers.ts';

const PHONE = { width: 360, height: 740 };
const SCRIPT = '<script>document.title = "ran"</script>';

describe.skipIf(!CHROMIUM || noSlowSuite)('the console in a browser', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM, args: OFFLINE_FLAGS });
  });
  afterAll(() => browser.close());

  /** Opens the overview. `faults` gathers script errors, policy violations and outside requests. */
  async function open(url, options = {}) {
    const page = await browser.newPage({ baseURL: url, ...options });
    onTestFinished(() => page.close());
    page.setDefaultTimeout(60_000);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (line) => /Security Policy/.test(line.text()) && faults.push(line.text()));
    page.on('request', (request) => !request.url().startsWith(url) && faults.push(request.url()));
    await page.goto('/');
    return {
      page,
      faults,
      follow: (name) => page.getByRole('link', { name, exact: true }).first().click(),
      press: (name) => page.getByRole('button', { name }).click(),
      sees: (text) => page.getByText(text).first().waitFor(),
      row: (hasText) => page.getByRole('row').filter({ hasText }).first().innerText(),
    };
  }

  /** A worker whose one store has been synced. */
  async function synced(products, more = {}) {
    const [web, place] = await Promise.all([store('web', 0, { products }), site('sqlite')]);
    place.configure({ web: web.on() }, more);
    await place.run('sync');
    return place.startWorker();
  }

  it('syncs a store, and shows its progress and then its run without a reload', async () => {
    const [web, place] = await Promise.all([store('web', 300), site('sqlite')]);
    place.configure({ web: web.on() });
    const worker = await place.startWorker();
    const { page, faults, follow, press, sees, row } = await open(worker.url);
    const secondPage = web.hold(LATER_PAGE);
    await sees('Not synced yet');

    await press('Sync now web');
    await sees('has read 250 of 300 records');
    await page.getByRole('button', { name: 'Sync now' }).focus();
    secondPage.release();
    await sees('Healthy');

    expect(await page.locator(':focus').innerText()).toContain('Sync now');
    await follow('#1');
    expect(await row('item_extension')).toMatch(/item_extension\s+300\s+0/);
    expect(await row('countProducts')).toContain('200');
    expect(faults).toEqual([]);

    await follow('Overview');
    await sees('Healthy');
    await worker.stop();
    await sees('The worker cannot be reached');
  });

  it("finds an item by a variant's SKU, by keyboard and with no script, behind a token", async () => {
    const variants = [{ sku: 'TEE-S' }, { sku: 'TEE-XL' }];
    const products = [{ sku: 'MUG' }, { id: '7', sku: 'TEE', price: '12.50', variants }];
    const { url } = await synced(products, { console: { token: 'let-me-in' } });
    const httpCredentials = { username: 'anyone', password: 'let-me-in' };
    const { page, follow, sees, row } = await open(url, {
      httpCredentials,
      javaScriptEnabled: false,
    });

    await follow('Items');
    await page.getByLabel('No, SKU or title').fill('tee-xl');
    await page.keyboard.press('Enter');
    await sees('1 item found');
    await page.getByRole('link', { name: 'TEE' }).press('Enter');

    expect(await row('unit_price')).toMatch(/12\.50\s+130\s+\/data\/product\/price/);
    expect(await row('TEE-XL')).toContain('false');
    expect(await page.getByRole('link', { name: 'Open in the store' }).getAttribute('href')).toBe(
      'https://store-web.mybigcommerce.com/manage/products/edit/7',
    );
    await follow('130');
    expect(await page.locator('tr:has(:target)').innerText()).toContain('unit_price');
  });

  it('leads from a run to what it changed, and filters and downloads items', async () => {
    const variants = [{ sku: 'TEE-S', barcode: '4006381333931' }, { sku: 'TEE-XL' }];
    const products = [
      { id: '1', sku: 'MUG', price: '3.00' },
      { id: '2', sku: 'CAP' },
      { sku: 'TEE', variants },
    ];
    const [web, place] = await Promise.all([store('web', 0, { products }), site('sqlite')]);
    place.configure({ web: web.on() });
    await place.run('sync');
    web.catalogue.update('1', { price: '4.50' });
    web.catalogue.remove('2');
    await place.run('sync', '--full');
    await place.run('sync', '--full');
    const { url } = await place.startWorker();
    const { page, faults, follow, press, sees, row } = await open(url, { viewport: PHONE });

    const heightOf = async (look) => (await page.locator(`rect.${look}`).boundingBox()).height;
    expect(await heightOf('unchanged')).toBeLessThan((await heightOf('created')) / 10);
    await follow('#2');
    await follow('See what changed');
    await follow('MUG');
    const history = page.getByRole('group', { name: 'History' });
    expect(await history.innerText()).toMatch(/#2 web\s+Updated\s+item MUG\s+unit_price\s*3 → 4.5/);

    await page.goto('/items?q=4006381333931');
    await page.getByText('2 variants').click();
    expect(await page.locator('.variants tbody tr').first().innerText()).toMatch(
      /TEE-S.*\sweb\s+\d+\.\d\d/s,
    );

    await follow('Items');
    await page.getByLabel('State').selectOption('Blocked');
    await press('Search');
    await sees('1 item found');
    expect(await row('CAP')).toMatch(/\d\.\d\d\s.*Blocked/s);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      follow('Download as CSV'),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/^\ufeffno,.*\r\nCAP,.*\r\n$/);
    expect(faults).toEqual([]);
  });

  it('shows a product titled with a script tag as text, on every page that has it', async () => {
    const description = `<img src="/nothing" onerror="document.title = 'ran'">`;
    const { url } = await synced([
      { sku: '"><B>/../?#', title: SCRIPT, description },
      { title: `</textarea>${SCRIPT}`, raw: { price: SCRIPT } },
    ]);
    // Escaping must hold without the policy behind it.
    const { page, faults, follow } = await open(url, { bypassCSP: true });
    async function expectText(text) {
      await page.waitForLoadState();
      expect(await page.locator('main').textContent()).toContain(text);
      expect(await page.locator('main :is(script, img, b)').count()).toBe(0);
      expect(await page.title()).not.toBe('ran');
    }

    await page.goto(`/items?q=${encodeURIComponent(SCRIPT)}`);
    await expectText(SCRIPT);
    await follow('"><B>/../?#');
    await expectText(SCRIPT);
    await expectText(description);
    await follow('Rejects');
    await expectText(SCRIPT);
    await follow(`</textarea>${SCRIPT}`);
    await expectText(SCRIPT);
    await follow('Try in the playground');
    await expectText('</textarea><script>');
    expect(faults).toEqual([]);
  });

  it('retries rejects in the demo, and fixes a mapping in the playground', async () => {
    const { folder, start } = project();
    const demo = start(['demo', '--serve', '--port', '0'], { env: { TMPDIR: folder } });
    const [url] = await demo.printed(/http:\S+(?=\n)/);
    const { page, faults, follow, press, sees, row } = await open(url);

    await follow('Rejects');
    await follow('Tent Peg, loose');
    await press('Retry');
    await sees('It is stored now');
    await follow('PEG-LOOSE');
    expect(await row('unit_price')).toContain('0.80');

    await follow('Rejects');
    await sees('Guy Line');
    await follow('Expedition Tent');
    expect(await page.locator('mark').first().innerText()).toBe('"on request"');
    await follow('Try in the playground');
    await press('Show the rows');
    await sees('"on request" is not a decimal');
    const mapping = page.getByLabel('Mapping', { exact: true });
    const fixed = "field: unit_price, transform: { extract: '^[0-9.]+' }";
    await mapping.fill((await mapping.inputValue()).replace('field: unit_price', fixed));
    await press('Show the rows');
    expect(await row('TENT-EXP')).toContain('Expedition Tent');

    await page.goto('/items?q=TENT-EXP');
    await sees('Nothing matches');
    expect(faults).toEqual([]);
    demo.child.kill('SIGINT');
    expect((await demo.result).code).toBe(0);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('fits every page on a phone', async () => {
    const long = 'W'.repeat(200);
    const { url } = await synced([{ sku: long, title: long }, { raw: { price: long } }]);
    const { page, faults } = await open(url, { viewport: PHONE });
    const pages = ['/', '/runs', '/runs/1', '/items', `/item?no=${long}`, '/rejects'];
    pages.push('/runs/1/changes');
    pages.push('/reject?connection=web&kind=item_extension&id=102', '/mappings', '/playground');

    for (const path of pages) {
      const status = (await page.goto(path)).status();
      const width = await page.evaluate('document.documentElement.scrollWidth');
      const cutOff = await page
        .locator('.scroller')
        .evaluateAll((all) => all.filter((it) => it.scrollWidth > it.clientWidth).length);
      expect({ path, status, width, cutOff }).toEqual({ path, status: 200, width: 360, cutOff: 0 });
    }
    expect(faults).toEqual([]);
  });
});
