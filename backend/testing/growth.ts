// Fuzzes a parser for time as well as for errors. It sets no deadline: it compares the CPU time of two sizes of one
// input, and fails only on growth that is plainly worse than linear, so that a slow or busy machine passes too.
import assert from 'node:assert/strict';
import fc from 'fast-check';

/** From one size to the next. Linear work grows by as much, and quadratic work by 256. */
const step = 16;
const mostGrowth = 80;
/** Less than this is noise, whatever its growth. */
const floorMs = 25;
const tries = 5;

const usualFragments = [
  ...' \t\n\r\u00a0aA0é.,;:-_+=*/\\@%&#?"\'()[]{}<>',
  ...['\r\n', 'a ', 'a.', 'a-', '0.', '0 ', '%41', '""', '\ud800', '\u200d', '\u{1f1eb}'],
  // Marks of two combining classes, which `normalize()` sorts by insertion; then two that only decompose to marks.
  ...['\u0301', '\u0323', '\u0f73', '\uff9e'],
];

export interface GrowthOptions {
  /** The largest size: characters for `fuzzText`, and whatever `build` counts for `assertLinear`. */
  size?: number;
  /** Whether an error is the parser's way to refuse. Any other fails the test. */
  isRefusal?(error: unknown): boolean;
}

export interface FuzzOptions extends GrowthOptions {
  /** What this parser gives a meaning to, such as `cn=` or `{{`. They are repeated, beside the usual fragments. */
  fragments?: string[];
  /** Texts that take the parser past its first checks, such as `data:image/png;base64,`. */
  prefixes?: string[];
  suffixes?: string[];
  /** How many random shapes follow the fixed ones. */
  runs?: number;
}

/** Fails if `run` costs far more than in proportion to the size that `build` is given. Building is not counted. */
export async function assertLinear<Input>(
  what: string,
  build: (size: number) => Input,
  run: (input: Input) => unknown,
  { size = 20_000, isRefusal }: GrowthOptions = {},
): Promise<void> {
  async function cost(of: number): Promise<number> {
    const input = build(Math.ceil(of));
    const [start, usage] = [performance.now(), process.cpuUsage()];
    try {
      await run(input);
    } catch (cause) {
      if (!isRefusal?.(cause)) throw new Error(`${what} throws at size ${Math.ceil(of)}`, { cause });
    }
    const { user, system } = process.cpuUsage(usage);
    // The clock also counts other processes, and the usage other threads: the lesser is nearer to this thread's time.
    return Math.min(performance.now() - start, (user + system) / 1000);
  }

  /** The growth up to `large`, if every try shows it. A pause only ever adds time, so the least cost counts. */
  async function excess(large: number): Promise<string | undefined> {
    let [smallMs, largeMs] = [Infinity, Infinity];
    for (let tried = 0; tried < tries; tried++) {
      largeMs = Math.min(largeMs, await cost(large));
      if (largeMs < floorMs) return undefined;
      smallMs = Math.min(smallMs, await cost(large / step));
      if (largeMs < smallMs * mostGrowth) return undefined;
    }
    return `${smallMs.toFixed(2)} ms, then ${largeMs.toFixed(0)} ms for ${step} times as much (${Math.ceil(large)})`;
  }

  // The smaller size comes first, since cubic work would never finish the larger one.
  for (const large of [size / step, size]) {
    const found = await excess(large);
    if (found) assert.fail(`${what} is worse than linear: ${found}`);
  }
}

/** A prefix, then a run of each fragment in turn, then a suffix. */
interface Shape {
  prefix: string;
  runs: string[];
  suffix: string;
}

function shapesOf({ fragments = [], prefixes = [], suffixes = [], runs = 100 }: FuzzOptions): Shape[] {
  const all = [...fragments, ...usualFragments];
  // A pattern backtracks when a run almost matches, so each run is also followed by something that spoils it.
  const fixed = ['a', ...prefixes].flatMap((prefix) =>
    [...all.map((fragment) => [fragment]), ['\u0301', '\u0323']].flatMap((runs) =>
      ['!', ...suffixes].map((suffix) => ({ prefix, runs, suffix })),
    ),
  );
  const fragment = fc.oneof(fc.constantFrom(...all), fc.constantFrom(...(fragments.length ? fragments : all)));
  const word = fc.array(fragment, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(''));
  const random = fc.record({
    prefix: fc.oneof(fc.constantFrom('', ...prefixes), word),
    runs: fc.array(word, { minLength: 1, maxLength: 2 }),
    suffix: fc.oneof(fc.constantFrom('', ...suffixes), word),
  });
  return [...fixed, ...fc.sample(random, { seed: 11, numRuns: runs })];
}

/** Gives `parse` long texts of hostile shapes, always the same ones. It must neither throw nor be worse than linear. */
export async function fuzzText(
  what: string,
  parse: (text: string) => unknown,
  options: FuzzOptions = {},
): Promise<void> {
  for (const shape of shapesOf(options)) {
    const { prefix, runs, suffix } = shape;
    const build = (size: number) =>
      prefix + runs.map((run) => run.repeat(Math.ceil(size / runs.length / run.length))).join('') + suffix;
    await assertLinear(`${what}, given ${JSON.stringify(shape)},`, build, parse, options);
  }
}
