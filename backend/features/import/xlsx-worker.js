// The thread that xlsx-thread.ts starts. It is JavaScript, since a thread runs it as it is, from the sources too.
import { parentPort, workerData } from 'node:worker_threads';
import readWorkbook from 'read-excel-file/universal';

const { zip, limits } = workerData;
const plain = (cell) => (cell instanceof Date ? { time: cell.getTime() } : cell);

/** Answers `RawSheet[]`, or undefined when the cells hold too many characters. */
function withinLimits(workbook) {
  const sheets = [];
  let characters = 0;
  for (const { sheet: name, data } of workbook) {
    const rows = [];
    for (const [index, cells] of data.entries()) {
      if (cells.every((cell) => cell === null)) continue;
      for (const cell of cells) characters += 1 + ((cell?.number ?? cell)?.length ?? 0);
      if (characters > limits.characters) return undefined;
      rows.push(JSON.stringify([index + 1, cells.map(plain)]));
    }
    sheets.push({ name, rows });
  }
  return sheets;
}

try {
  const workbook = await readWorkbook(new Blob([zip]), { parseNumber: (number) => ({ number }) });
  parentPort.postMessage({ sheets: withinLimits(workbook) });
} catch (error) {
  parentPort.postMessage({ failure: String(error).slice(0, 1000) });
}
