// On a host with much memory, V8 is generous with it. This sets no ceiling, and gives way to an operator's own flags.
import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

/** Much less, and a busy server spends a quarter more on each write. */
const enoughForNewObjects = 16e6;

const isGiven = (option: RegExp): boolean => option.test(`${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`);

/** A new thread resets the growth factor, so call this once the config, which needs one, has loaded. */
export function keepHeapSmall(): void {
  // By default, the heap grows to four times what is in use before the next collection.
  if (!isGiven(/--heap[-_]growing[-_]percent/)) setFlagsFromString('--heap-growing-percent=20');
  if (!isGiven(/semi[-_]space/)) capNewSpace();
}

/**
 * `--max-semi-space-size` is read only as Node starts, so this stops the growth instead.
 * V8 shrinks that space while the server is idle: it must then be let to grow again.
 */
function capNewSpace(): void {
  let lastSize: number | undefined;
  function adjust(): void {
    const size = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')?.space_size ?? 0;
    const wanted = size < enoughForNewObjects ? 2 : 1;
    // Also when the factor should not have changed: the thread that reads a workbook resets it.
    if (size !== lastSize) setFlagsFromString(`--semi-space-growth-factor=${wanted}`);
    lastSize = size;
  }
  adjust();
  new PerformanceObserver(adjust).observe({ type: 'gc' });
}
