// A site's `pattern` may backtrack for hours on a text that almost fits. V8 can be stopped only by a `vm` time-out.
import { createContext, Script } from 'node:vm';

/** The code of the refusal, or undefined when the text matches. */
export type PatternCheck = (pattern: RegExp, text: string) => 'pattern' | 'patternTooSlow' | undefined;

/** For all the values of one form together. It starts at `least`, and grows with their number and length. */
export const patternMs = { least: 50, most: 250 };
/**
 * About what setting up a time-out costs. It is counted as a constant, so a busy machine accepts as many values as
 * an idle one.
 */
const timeOutMs = 0.08;
const mostUnwatchedSteps = 100_000;

const sandbox = createContext({ work: undefined });
const runWork = new Script('work()');

/**
 * A `vm` time-out starts a thread, so it is skipped when even the worst case is short. Each repeat multiplies the
 * tries.
 */
function isSurelyQuick({ source }: RegExp, { length }: string): boolean {
  const repeats = source.match(/[*+]|\{\d*,/g)?.length ?? 0;
  const forks = source.match(/\||[^(]\?/g)?.length ?? 0;
  return !/\)[*+{]/.test(source) && (length + 1) ** Math.max(repeats, 1) * 2 ** forks <= mostUnwatchedSteps;
}

/** The clock also counts other processes, and the CPU usage other threads: the lesser is nearer to the truth. */
function stopwatch(): () => number {
  const [start, usage] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(usage);
    return Math.min(performance.now() - start, (user + system) / 1000);
  };
}

/** One for each form that is checked. Its time and its memory start afresh with each turn of the event loop. */
export function createPatternCheck(): PatternCheck {
  let turn: { allowedMs: number; spentMs: number; verdicts: Map<string, boolean> } | undefined;

  function watched(pattern: RegExp, text: string): boolean | undefined {
    if (!turn) setImmediate(() => (turn = undefined));
    const current = (turn ??= { allowedMs: patternMs.least, spentMs: 0, verdicts: new Map() });
    // The model reads a list's values several times.
    const key = `${pattern.source}\n${text}`;
    if (current.verdicts.has(key)) return current.verdicts.get(key);
    current.allowedMs = Math.min(patternMs.most, current.allowedMs + 2 * timeOutMs + text.length / 1000);
    // A time-out that came while the machine was busy with something else has used little, so there is another try.
    while (!current.verdicts.has(key) && current.allowedMs - current.spentMs >= 1) {
      let elapsed: (() => number) | undefined;
      let spentMs: number | undefined;
      sandbox.work = () => {
        elapsed = stopwatch();
        current.verdicts.set(key, pattern.test(text));
        spentMs = elapsed();
      };
      try {
        runWork.runInContext(sandbox, { timeout: Math.ceil(current.allowedMs - current.spentMs) });
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      } finally {
        sandbox.work = undefined;
      }
      current.spentMs += timeOutMs + (spentMs ?? elapsed?.() ?? 0);
    }
    return current.verdicts.get(key);
  }

  return (pattern, text) => {
    const matches = isSurelyQuick(pattern, text) ? pattern.test(text) : watched(pattern, text);
    return matches ? undefined : matches === false ? 'pattern' : 'patternTooSlow';
  };
}
