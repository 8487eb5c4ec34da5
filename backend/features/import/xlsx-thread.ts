// The library reads a whole workbook without a pause, and nothing bounds what odd XML costs it. So it runs in a thread
// of its own, which has a limit of time and of memory.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

/** A number stays as it is written, and a date is its time in milliseconds. */
export type RawCell = string | boolean | null | { number: string } | { time: number | null };

export interface RawSheet {
  name: string;
  /** Those that hold something, each as the JSON of `[line, RawCell[]]`, so that they can be parsed one at a time. */
  rows: string[];
}

export interface ThreadLimits {
  /** In all cells. Any number of them can name one long shared string. */
  characters: number;
  seconds: number;
}

const heapMegabytes = 400;

// As text, so that it is the same in the sources and in the bundle.
const source = `
const { parentPort, workerData: { library, zip, limits } } = require('node:worker_threads');
const plain = (cell) => (cell instanceof Date ? { time: cell.getTime() } : cell);
const readWorkbook = require(library).default ?? require(library);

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

readWorkbook(new Blob([zip]), { parseNumber: (number) => ({ number }) })
  .then((workbook) => ({ sheets: withinLimits(workbook) }))
  .catch((error) => ({ failure: String(error).slice(0, 1000) }))
  .then((outcome) => parentPort.postMessage(outcome));
`;

/** Undefined when the workbook passes a limit. The thread takes `zip` over. */
export async function readInThread(
  zip: Uint8Array<ArrayBuffer>,
  limits: ThreadLimits,
): Promise<RawSheet[] | undefined> {
  const library = createRequire(import.meta.url).resolve('read-excel-file/universal');
  const thread = new Worker(source, {
    eval: true,
    execArgv: [],
    workerData: { library, zip, limits },
    transferList: [zip.buffer],
    resourceLimits: { maxOldGenerationSizeMb: heapMegabytes },
  });
  try {
    const [{ sheets, failure }] = await once(thread, 'message', { signal: AbortSignal.timeout(limits.seconds * 1000) });
    if (failure) throw new Error(failure);
    return sheets;
  } catch (error) {
    if (['ABORT_ERR', 'ERR_WORKER_OUT_OF_MEMORY'].includes((error as { code: string }).code)) return undefined;
    throw error;
  } finally {
    await thread.on('error', () => {}).terminate();
  }
}
