// Walks the XML parts of a workbook. It runs in the thread of xlsx-worker.js.
import { Parser } from 'saxen';

const localName = (name) => name.slice(name.indexOf(':') + 1);
const isOn = (flag) => flag === '1' || flag === 'true';
/** A workbook writes `_x000D_` for a character that XML cannot hold. */
const unescaped = (text) => text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));

/**
 * Calls `open[tag](attributes)`, and `close[tag](text)` with the text since the last tag that opened.
 * Namespace prefixes are dropped, since each program has its own.
 */
function walk(xml, open, close = {}) {
  const parser = new Parser();
  const [openers, closers] = [new Map(Object.entries(open)), new Map(Object.entries(close))];
  let text = '';
  parser.on('openTag', (name, written, decode) => {
    text = '';
    const opener = openers.get(localName(name));
    if (!opener) return;
    const attributes = {};
    const given = written();
    for (const key in given) if (!key.startsWith('xmlns')) attributes[localName(key)] = decode(given[key]);
    opener(attributes);
  });
  parser.on('text', (piece, decode) => (text += decode(piece)));
  parser.on('cdata', (piece) => (text += piece));
  parser.on('closeTag', (name) => closers.get(localName(name))?.(text));
  parser.parse(xml);
}

/** Gathers the runs of a rich text, without the phonetic reading that Japanese programs add. */
function richText() {
  let [text, isPhonetic] = ['', false];
  return {
    open: { rPh: () => (isPhonetic = true) },
    close: { rPh: () => (isPhonetic = false), t: (run) => (text += isPhonetic ? '' : run) },
    take() {
      const whole = unescaped(text);
      text = '';
      return whole;
    },
  };
}

function sharedStringsIn(xml) {
  const strings = [];
  const rich = richText();
  walk(xml, rich.open, { ...rich.close, si: () => strings.push(rich.take()) });
  return strings;
}

/** For each cell style, its number format: a pattern, or the number of a built-in one. */
function formatsIn(xml) {
  const patterns = new Map();
  const ids = [];
  let list;
  const enter = (name) => () => (list = name);
  walk(
    xml,
    {
      numFmts: enter('formats'),
      cellXfs: enter('styles'),
      numFmt: ({ numFmtId, formatCode }) => list === 'formats' && patterns.set(numFmtId, formatCode),
      xf: ({ numFmtId = '0' }) => list === 'styles' && ids.push(numFmtId),
    },
    { numFmts: enter(), cellXfs: enter() },
  );
  return ids.map((id) => patterns.get(id) ?? Number(id));
}

/** What all sheets share, and where each one is. `read` gives a part's XML, by path. */
export function readIndex(read) {
  const links = [];
  walk(read('xl/_rels/workbook.xml.rels'), {
    Relationship: ({ Id, Type = '', Target = '' }) =>
      links.push({ id: Id, kind: Type.split('/').at(-1), path: Target[0] === '/' ? Target.slice(1) : `xl/${Target}` }),
  });
  const worksheets = new Map(links.flatMap(({ id, kind, path }) => (kind === 'worksheet' ? [[id, path]] : [])));
  const book = { sheets: [] };
  walk(read('xl/workbook.xml'), {
    workbookPr: ({ date1904 }) => (book.from1904 ||= isOn(date1904)),
    calcPr: ({ fullCalcOnLoad }) => (book.awaitsComputing = isOn(fullCalcOnLoad)),
    sheet({ name = '', id, state = 'visible' }) {
      const path = worksheets.get(id);
      if (path) book.sheets.push({ name: unescaped(name), path, hidden: state !== 'visible' });
    },
  });
  const shared = (wanted) => read(links.find(({ kind }) => kind === wanted)?.path ?? `xl/${wanted}.xml`, '<none/>');
  return { ...book, strings: sharedStringsIn(shared('sharedStrings')), formats: formatsIn(shared('styles')) };
}

function columnOf(address) {
  const [, letters] = /^([A-Z]{1,3})\d+$/.exec(address);
  let column = 0;
  for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
  return column;
}

/** A text, a number as it is written, or undefined for a formula that has no result. */
function valueOf({ type, written = '', isFormula }, book) {
  if (type === 'inlineStr') return { text: written };
  if (type === 'str') return { text: unescaped(written) };
  // A program that writes formulas without computing them leaves nothing, or a zero.
  if (isFormula && (written === '' || (written === '0' && book.awaitsComputing))) return undefined;
  if (written === '' || type === 'e') return { text: written };
  if (type === 'b') return { text: String(isOn(written)) };
  if (type === 'd') return { isoDate: written };
  if (type === 'n' && Number.isFinite(Number(written))) return { number: written.trim() };
  if (type === 's' && Number(written) in book.strings) return { text: book.strings[Number(written)] };
  throw new Error(`A cell of type ${type} holds ${written}`);
}

/**
 * Calls `onRow({ line, hidden, cells })` for each row that holds something. A cell is `{ column, style, value }`.
 * Answers the ranges of hidden columns, as `[first, last]`. Lines and columns count from 1.
 */
export function readSheet(xml, book, onRow) {
  const hiddenColumns = [];
  const rich = richText();
  let [row, cell] = [{ line: 0 }, { column: 0 }];

  function openRow({ r, hidden, ht }) {
    const line = r ? Number(r) : row.line + 1;
    if (!(Number.isInteger(line) && line > row.line)) throw new Error(`Row ${r} is out of place`);
    [row, cell] = [{ line, hidden: isOn(hidden) || Number(ht) === 0, cells: [] }, { column: 0 }];
  }
  function openCell({ r, s = '0', t = 'n' }) {
    const column = r ? columnOf(r) : cell.column + 1;
    if (column <= cell.column) throw new Error(`Cell ${r} is out of place`);
    cell = { column, style: Number(s), type: t };
  }
  function closeCell() {
    const value = valueOf(cell, book);
    if (value?.text?.trim() !== '') row.cells.push({ column: cell.column, style: cell.style, value });
  }

  walk(
    xml,
    {
      ...rich.open,
      col: ({ min, max, hidden, width }) => (isOn(hidden) || Number(width) === 0) && hiddenColumns.push([+min, +max]),
      row: openRow,
      c: openCell,
      f: () => (cell.isFormula = true),
    },
    {
      ...rich.close,
      v: (text) => (cell.written = text),
      is: () => (cell.written = rich.take()),
      c: closeCell,
      row: () => row.cells.length > 0 && onRow(row),
    },
  );
  return hiddenColumns;
}
