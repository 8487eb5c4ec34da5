import { setFlagsFromString } from 'node:v8';

/**
 * On a host with much memory, V8 lets the heap grow to four times what is in use before it collects.
 * This makes it collect sooner, and sets no ceiling. docs/capacity.md has the effect.
 */
export function keepHeapSmall(): void {
  const isChosenByOperator = process.execArgv.some((flag) => /^--heap[-_]growing[-_]percent/.test(flag));
  if (!isChosenByOperator) setFlagsFromString('--heap-growing-percent=20');
}
