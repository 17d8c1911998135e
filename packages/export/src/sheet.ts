// A worksheet's XML, as in ECMA-376 part 1, section 18.3.
import type { Field, FieldType, Json, Row, Table } from '@shelfsync/mapping';
import { type LongTexts, MAX_CELL_LENGTH } from './excel-limits.ts';
import { textOf } from './format.ts';

export const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SPREADSHEET = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
export const SHEET_END = '</sheetData></worksheet>';
export const CUT_MARK = '… [cut]';

/** Places in the `cellXfs` of STYLES. */
const STYLE = { header: 1, text: 2, integer: 3, date: 4, datetime: 5 } as const;

export const STYLES = `${XML}<styleSheet xmlns="${SPREADSHEET}">
<numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/><numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="6">${[format(0), format(49, 1), format(49), format(1), format(164), format(165)].join('')}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;

const WIDTHS: Partial<Record<FieldType, number>> = { code: 22, text: 26, datetime: 20, json: 40 };
const DEFAULT_WIDTH = 12;
/** Excel keeps 15 digits of a number. */
const NUMBER_LIMIT = 1e15;
const DAY_MS = 86_400_000;
const DAY_ZERO_MS = Date.UTC(1899, 11, 30);
/** Excel takes 1900 for a leap year, so its earlier days are off by one. */
const FIRST_DAY = 61;
const ISO_TIME = /^\d{4}-\d\d-\d\d(T[\d:.]+Z)?$/;

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '\r': '&#13;',
};
/** XML has no control characters. Excel writes them as `_x0001_`, so such text needs escaping too. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const SPECIAL = /[&<>\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[\da-fA-F]{4}_)/g;

/** All up to the first row of data, with a header that stays in view. */
export function sheetStart({ fields }: Table): string {
  const columns = fields.map(({ name, type }, at) => {
    const width = Math.max(WIDTHS[type] ?? DEFAULT_WIDTH, name.length + 2);
    return `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`;
  });
  const header = fields.map(({ name }, at) => textCell(`${columnName(at)}1`, name, STYLE.header));
  return `${XML}<worksheet xmlns="${SPREADSHEET}"><sheetViews><sheetView workbookViewId="0">
<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>
<cols>${columns.join('')}</cols><sheetData><row r="1">${header.join('')}</row>`;
}

export function sheetRow({ fields }: Table, row: Row, number: number, long: LongTexts): string {
  let cells = '';
  for (const [at, field] of fields.entries()) {
    const value = row[field.name] ?? null;
    if (value === null) continue;
    const place = columnName(at) + number;
    cells += typedCell(place, field, value) ?? textCell(place, fitted(field, value));
  }
  return `<row r="${number}">${cells}</row>`;

  function fitted({ name, type }: Field, value: NonNullable<Json>): string {
    const text = textOf(value, type === 'json');
    if (text.length <= MAX_CELL_LENGTH) return text;
    long.add(name, row);
    const start = text.slice(0, MAX_CELL_LENGTH - CUT_MARK.length);
    return start.replace(/[\ud800-\udbff]$/, '') + CUT_MARK;
  }
}

/** Gives `undefined` for a value that only text can hold exactly. */
function typedCell(place: string, { type }: Field, value: Json): string | undefined {
  if (type === 'boolean' && typeof value === 'boolean') {
    return `<c r="${place}" t="b"><v>${Number(value)}</v></c>`;
  }
  if (typeof value === 'number' && Math.abs(value) < NUMBER_LIMIT) {
    if (type === 'decimal') return `<c r="${place}"><v>${value}</v></c>`;
    if (type === 'integer') return `<c r="${place}" s="${STYLE.integer}"><v>${value}</v></c>`;
  }
  if ((type === 'date' || type === 'datetime') && ISO_TIME.test(String(value))) {
    const day = (Date.parse(String(value)) - DAY_ZERO_MS) / DAY_MS;
    if (day >= FIRST_DAY) return `<c r="${place}" s="${STYLE[type]}"><v>${day}</v></c>`;
  }
  return undefined;
}

/** An inline string is never read as a formula or a number, and needs no table of all strings. */
function textCell(place: string, text: string, style: number = STYLE.text): string {
  const escaped = text.replace(SPECIAL, (found) => ENTITIES[found] ?? codeOf(found));
  return `<c r="${place}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${escaped}</t></is></c>`;
}

function codeOf(character: string): string {
  return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
}

/** A to Z, then AA. */
function columnName(at: number): string {
  const letter = String.fromCharCode(65 + (at % 26));
  return at < 26 ? letter : columnName(Math.floor(at / 26) - 1) + letter;
}

function format(numberFormat: number, font = 0): string {
  return `<xf numFmtId="${numberFormat}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`;
}
