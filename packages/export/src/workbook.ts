import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { Row } from '@shelfsync/mapping';
import { ZipFile } from 'yazl';
import { LongTexts, MAX_ROWS } from './excel-limits.ts';
import type { WriteOptions } from './format.ts';
import { CUT_MARK, SHEET_END, SPREADSHEET, STYLES, sheetRow, sheetStart, XML } from './sheet.ts';
import type { Source } from './sources.ts';

const MAX_SHEET_NAME_LENGTH = 31;
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const PART_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

export function writeWorkbook(
  sources: readonly Source[],
  { cursor, warn }: WriteOptions,
  maxRows = MAX_ROWS,
): AsyncIterable<Uint8Array> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const names: string[] = [];

  async function addSheets(source: Source): Promise<void> {
    const sheets = new SheetSplitter(source, maxRows);
    const first = names.length;
    do {
      names.push(sheetName(source.table.name, names));
      const content = Readable.from(sheets.next(), { objectMode: false });
      zip.addReadStream(content, `xl/${sheetPath(names.length)}`, { compressionLevel: 3 });
      await finished(content);
    } while (sheets.hasMore);
    const outcome = `The workbook has its start, ending in "${CUT_MARK}". CSV and JSON Lines have it all.`;
    for (const text of sheets.long.warnings(outcome)) warn(text);
    if (names.length > first + 1) {
      warn(
        `${source.table.name} has more than Excel's limit of 1,048,576 rows, so it goes on in the sheet ${names.slice(first + 1).join(', then ')}.`,
      );
    }
  }

  async function fill(): Promise<void> {
    for (const source of sources) await addSheets(source);
    for (const [path, xml] of Object.entries(otherParts(names, cursor))) {
      zip.addBuffer(Buffer.from(xml), path);
    }
    zip.end();
  }

  zip.on('error', (error) => output.destroy(error));
  fill().catch((error) => output.destroy(error));
  return output;
}

/** Deals a table's rows out to as many sheets as they need. */
class SheetSplitter {
  readonly long: LongTexts;
  readonly #batches: AsyncIterator<Row[]>;
  #waiting: Row[] = [];

  constructor(
    private readonly source: Source,
    private readonly maxRows: number,
  ) {
    this.long = new LongTexts(source.table);
    this.#batches = source.batches[Symbol.asyncIterator]();
  }

  get hasMore(): boolean {
    return this.#waiting.length > 0;
  }

  async *next(): AsyncGenerator<string> {
    const { table } = this.source;
    yield sheetStart(table);
    for (let count = 0; (await this.#refill()) && count < this.maxRows; ) {
      const rows = this.#waiting.splice(0, this.maxRows - count);
      yield rows.map((row) => sheetRow(table, row, ++count + 1, this.long)).join('');
    }
    yield SHEET_END;
  }

  async #refill(): Promise<boolean> {
    while (!this.hasMore) {
      const { done, value } = await this.#batches.next();
      if (done) return false;
      this.#waiting = value;
    }
    return true;
  }
}

/** Excel compares names in any case, and keeps "History" for itself. */
function sheetName(table: string, taken: readonly string[]): string {
  const isFree = (name: string) =>
    ![...taken, 'history'].some((other) => other.toLowerCase() === name.toLowerCase());
  for (let number = 1; ; number++) {
    const suffix = number > 1 ? ` (${number})` : '';
    const name = table.slice(0, MAX_SHEET_NAME_LENGTH - suffix.length) + suffix;
    if (isFree(name)) return name;
  }
}

function sheetPath(number: number): string {
  return `worksheets/sheet${number}.xml`;
}

/** What ties the sheets into a workbook. A table's name holds nothing that XML must escape. */
function otherParts(names: readonly string[], cursor: number): Record<string, string> {
  const paths = names.map((_, at) => sheetPath(at + 1));
  const sheets = names.map(
    (name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );
  const override = (path: string, type: string) =>
    `<Override PartName="/${path}" ContentType="${type}+xml"/>`;
  return {
    'xl/workbook.xml': `${XML}<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONS}">
<bookViews><workbookView/></bookViews><sheets>${sheets.join('')}</sheets></workbook>`,
    'xl/styles.xml': STYLES,
    'xl/_rels/workbook.xml.rels': relations([
      ...paths.map((path) => [`${RELATIONS}/worksheet`, path] as const),
      [`${RELATIONS}/styles`, 'styles.xml'],
    ]),
    'docProps/core.xml': `${XML}<cp:coreProperties xmlns:cp="${PACKAGE}/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">
<dc:creator>shelfsync</dc:creator><dc:description>Current to change cursor ${cursor}</dc:description></cp:coreProperties>`,
    '_rels/.rels': relations([
      [`${RELATIONS}/officeDocument`, 'xl/workbook.xml'],
      [`${PACKAGE}/relationships/metadata/core-properties`, 'docProps/core.xml'],
    ]),
    '[Content_Types].xml': `${XML}<Types xmlns="${PACKAGE}/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
${override('xl/workbook.xml', `${PART_TYPE}.sheet.main`)}
${override('xl/styles.xml', `${PART_TYPE}.styles`)}
${override('docProps/core.xml', 'application/vnd.openxmlformats-package.core-properties')}
${paths.map((path) => override(`xl/${path}`, `${PART_TYPE}.worksheet`)).join('')}</Types>`,
  };
}

function relations(list: readonly (readonly [type: string, target: string])[]): string {
  const entries = list.map(
    ([type, target], at) => `<Relationship Id="rId${at + 1}" Type="${type}" Target="${target}"/>`,
  );
  return `${XML}<Relationships xmlns="${PACKAGE}/relationships">${entries.join('')}</Relationships>`;
}
