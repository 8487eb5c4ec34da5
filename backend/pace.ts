import { setImmediate as nextTurn } from 'node:timers/promises';

/** Await it between the pieces of a long job. */
export type Pace = () => Promise<void> | undefined;

const turnMs = 10;

/** Lets other calls through whenever the job has held the event loop for a while. */
export function createPace(): Pace {
  let since = performance.now();
  const restart = (): void => void (since = performance.now());
  return () => (performance.now() - since < turnMs ? undefined : nextTurn().then(restart));
}
