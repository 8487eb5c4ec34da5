// The library reads a whole workbook without a pause, and nothing bounds what odd XML costs it. So it runs in a thread
// of its own, which has a limit of time and of memory.
import { once } from 'node:events';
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

/** Undefined when the workbook passes a limit. The thread takes `zip` over. */
export async function readInThread(
  zip: Uint8Array<ArrayBuffer>,
  limits: ThreadLimits,
): Promise<RawSheet[] | undefined> {
  const thread = new Worker(new URL('./xlsx-worker.js', import.meta.url), {
    execArgv: [],
    workerData: { zip, limits },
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
