// The thread that xlsx-thread.ts starts. It is JavaScript, since a thread runs it as it is, from the sources too.
import { parentPort, workerData } from 'node:worker_threads';
import { cellFormatter } from './xlsx-formats.js';
import { readIndex, readSheet } from './xlsx-parts.js';

const { parts, locale, limits } = workerData;

class OverLimit extends Error {}

function read(path, fallback) {
  if (!parts.has(path) && !fallback) throw new Error(`The workbook has no ${path}`);
  return parts.has(path) ? new TextDecoder().decode(parts.get(path)) : fallback;
}

const lengthOf = (cell) => (cell?.shown ?? cell)?.length ?? 0;

/** Answers `RawSheet[]`. */
function readSheets() {
  const book = readIndex(read);
  if (book.sheets.length > limits.sheets) throw new OverLimit();
  const formatted = cellFormatter(book, locale);
  let [characters, earlierCells] = [0, 0];

  return book.sheets.map(({ name, path, hidden }) => {
    const rows = [];
    let [width, height] = [0, 0];
    const hiddenColumns = readSheet(read(path), book, (row) => {
      const last = row.cells.at(-1).column;
      [width, height] = [Math.max(width, last), row.line];
      // Rows are padded to one width, so one value in a far corner would cost gigabytes.
      if (earlierCells + width * height > limits.cells) throw new OverLimit();
      const cells = Array(last).fill('');
      for (const cell of row.cells) characters += lengthOf((cells[cell.column - 1] = formatted(cell)));
      if (characters > limits.characters) throw new OverLimit();
      rows.push(JSON.stringify([row.line, row.hidden, cells]));
    });
    earlierCells += width * height;
    return { name, hidden, width, hiddenColumns, rows };
  });
}

try {
  parentPort.postMessage({ sheets: readSheets() });
} catch (error) {
  parentPort.postMessage(error instanceof OverLimit ? {} : { failure: String(error).slice(0, 1000) });
}
