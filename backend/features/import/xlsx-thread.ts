// A workbook is parsed and formatted without a pause, and nothing bounds what odd XML or an odd format costs. So it is
// done in a thread of its own, which has a limit of time and of memory.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { FormattedCell } from './formatted-cell.ts';

/** Null for a formula that has no result. */
export type RawCell = string | FormattedCell | null;

export interface RawSheet {
  name: string;
  hidden: boolean;
  /** Of its widest row. */
  width: number;
  /** From 1. */
  hiddenColumns: [first: number, last: number][];
  /** Those that hold something, each as the JSON of `[line, hidden, RawCell[]]`, to be parsed one at a time. */
  rows: string[];
}

export interface ThreadLimits {
  /** In all cells. Any number of them can name one long shared string. */
  characters: number;
  cells: number;
  sheets: number;
  seconds: number;
}

const heapMegabytes = 400;

/** Undefined when the workbook passes a limit. `parts` has its XML files, by path. */
export async function readInThread(
  parts: Map<string, Uint8Array>,
  locale: string,
  limits: ThreadLimits,
): Promise<RawSheet[] | undefined> {
  const thread = new Worker(new URL('./xlsx-worker.js', import.meta.url), {
    execArgv: [],
    workerData: { parts, locale, limits },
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
