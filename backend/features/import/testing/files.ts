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

const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** A value with a number format: a pattern, or the number of a built-in one. */
export const formatted = (value, format) => ({ value, format });

/** Text, a number, a boolean, `{ serial }` for a date, `{ error }`, `formatted()`, or null for a cell with only a style. */
function cellXml(given, address, formats) {
  if (given === null) return `<c r="${address}" s="1"/>`;
  const { value = given, format = 0 } = given.serial ? formatted(given.serial, 14) : given;
  if (!formats.includes(format)) formats.push(format);
  const start = `<c r="${address}" s="${formats.indexOf(format)}"`;
  if (typeof value === 'string') return `${start} t="inlineStr"><is><t>${escape(value)}</t></is></c>`;
  if (typeof value === 'boolean') return `${start} t="b"><v>${Number(value)}</v></c>`;
  return value.error ? `${start} t="e"><v>${value.error}</v></c>` : `${start}><v>${value}</v></c>`;
}

/** A row that is a string is its own XML. Lines and columns count from 1. */
function sheetXml({ rows, hiddenLines = [], hiddenColumns = [] }, formats) {
  const cellsOf = (cells, line) => cells.map((cell, at) => cellXml(cell, String.fromCharCode(65 + at) + line, formats));
  const rowXml = (cells, line) =>
    `<row r="${line}"${hiddenLines.includes(line) ? ' hidden="1"' : ''}>${cellsOf(cells, line).join('')}</row>`;
  const xml = rows.map((row, at) => (Array.isArray(row) ? rowXml(row, at + 1) : row));
  const columns = hiddenColumns.map((column) => `<col min="${column}" max="${column}" hidden="true"/>`);
  return `<worksheet ${main}><cols>${columns.join('')}</cols><sheetData>${xml.join('')}</sheetData></worksheet>`;
}

function stylesXml(formats) {
  const idOf = (format, at) => (typeof format === 'number' ? format : 164 + at);
  const patterns = formats.map((format, at) =>
    typeof format === 'number' ? '' : `<numFmt numFmtId="${idOf(format, at)}" formatCode="${escape(format)}"/>`,
  );
  const styles = formats.map((format, at) => `<xf numFmtId="${idOf(format, at)}"/>`);
  return `<styleSheet ${main}><numFmts>${patterns.join('')}</numFmts><cellXfs>${styles.join('')}</cellXfs></styleSheet>`;
}

/** `sheets`: by name, the rows, or `{ rows, hidden, hiddenLines, hiddenColumns }`. `settings` is XML for the workbook. */
export function xlsx(sheets, settings = '') {
  const formats = [0, 14];
  const each = (write) =>
    Object.entries(sheets).map(([name, sheet], at) =>
      write(at + 1, { name, ...(sheet.rows ? sheet : { rows: sheet }) }),
    );
  const entry = (id, { name, hidden }) =>
    `<sheet name="${name}" sheetId="${id}"${hidden ? ' state="hidden"' : ''} r:id="rId${id}"/>`;
  const link = (id) => `<Relationship Id="rId${id}" Type="${relations}/worksheet" Target="worksheets/sheet${id}.xml"/>`;
  const parts = {
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${relations}">${settings}<sheets>${each(entry).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${each(link).join('')}</Relationships>`,
    ...Object.fromEntries(each((id, sheet) => [`xl/worksheets/sheet${id}.xml`, sheetXml(sheet, formats)])),
    'xl/styles.xml': stylesXml(formats),
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]))));
}
