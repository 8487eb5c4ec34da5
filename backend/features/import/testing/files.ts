// Files as other programs write them.
import { strToU8, zipSync } from 'fflate';

const beyondLatin1 = { '€': 0x80, '’': 0x92, œ: 0x9c, Š: 0x8a };

export const encoders = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16LE without a mark': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from([...text].map((letter) => beyondLatin1[letter] ?? letter.charCodeAt(0))),
};

const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** Text, a number, a boolean, `{ serial }` for a date, `{ error }`, or null for a cell that has only a style. */
function cellXml(value, address) {
  if (value === null) return `<c r="${address}" s="1"/>`;
  if (typeof value === 'string') return `<c r="${address}" t="inlineStr"><is><t>${escape(value)}</t></is></c>`;
  if (typeof value === 'boolean') return `<c r="${address}" t="b"><v>${Number(value)}</v></c>`;
  if (value.error) return `<c r="${address}" t="e"><v>${value.error}</v></c>`;
  return `<c r="${address}" s="${value.serial ? 1 : 0}"><v>${value.serial ?? value}</v></c>`;
}

/** A row that is a string is its own XML. */
function sheetXml(rows) {
  const cellsOf = (cells, line) => cells.map((cell, at) => cellXml(cell, String.fromCharCode(65 + at) + line)).join('');
  const xml = rows.map((row, at) => (Array.isArray(row) ? `<row r="${at + 1}">${cellsOf(row, at + 1)}</row>` : row));
  return `<worksheet ${main}><sheetData>${xml.join('')}</sheetData></worksheet>`;
}

/** `sheets`: rows by sheet name. */
export function xlsx(sheets) {
  const each = (write) => Object.keys(sheets).map((name, at) => write(name, at + 1));
  const parts = {
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${relations}"><sheets>${each((name, id) => `<sheet name="${name}" sheetId="${id}" r:id="rId${id}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${each((_, id) => `<Relationship Id="rId${id}" Type="${relations}/worksheet" Target="worksheets/sheet${id}.xml"/>`).join('')}</Relationships>`,
    'xl/styles.xml': `<styleSheet ${main}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(each((name, id) => [`xl/worksheets/sheet${id}.xml`, sheetXml(sheets[name])])),
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]))));
}
