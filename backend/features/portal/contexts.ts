// The `contexts` config key: named sets of steps, so that one backend feeds several portal pages.
import { z } from 'zod';
import { closestName } from '../../../elements/model/index.ts';
import { advised } from '../../../elements/model/internal.ts';
import type { ConfigProblem } from '../../errors.ts';
import type { Step } from '../../step.ts';

/** Who is shown an entry. Everything that is given must hold; within a list, one item is enough. */
export interface Audience {
  /** `true` is whoever is not signed in, and `false` whoever is. */
  guest?: boolean;
  /** A group's `cn` or DN. */
  group?: string | string[];
  /** An attribute of the person's entry, or one that the sign-in server gave. Alone, it must have some value. */
  attribute?: string;
  /** Case does not count. */
  value?: string | string[];
  /** Matches a whole value. */
  pattern?: string;
}

/** A step's name, or a step with the audiences that are shown it. Showing is not a right: `acls` still decide. */
export type ContextEntry = string | { step: string; show?: Audience | Audience[] };

export type Contexts = Record<string, ContextEntry[]>;

export function wholeValuePattern(pattern: string): RegExp {
  // Compiled alone first, so that a stray parenthesis cannot close the group around it.
  return new RegExp(`^(?:${new RegExp(pattern, 'u').source})$`, 'u');
}

const text = z.string().trim().min(1);
const asList = (given: unknown): unknown => (Array.isArray(given) ? given : [given]);
// Not a union, whose error would not name the key that is wrong.
const oneOrMore = <Item extends z.ZodType>(item: Item) => z.preprocess(asList, z.array(item).min(1));

const patternSchema = z.string().superRefine((pattern, context) => {
  try {
    wholeValuePattern(pattern);
  } catch (error) {
    context.addIssue((error as Error).message);
  }
});

const audienceSchema = z
  .strictObject({
    guest: z.boolean().optional(),
    group: oneOrMore(text).optional(),
    attribute: text.optional(),
    value: oneOrMore(text).optional(),
    pattern: patternSchema.optional(),
  })
  .refine(
    ({ guest, group, attribute }) => (guest ?? group ?? attribute) !== undefined,
    'expected guest, group or attribute',
  )
  .refine(
    ({ attribute, value, pattern }) => attribute || !(value ?? pattern),
    'expected attribute beside value or pattern',
  )
  .refine(
    ({ guest, group, attribute }) => !guest || !(group ?? attribute),
    'a guest has no group and no attribute: write a list of audiences',
  );

const entrySchema = z.preprocess(
  (given) => (typeof given === 'string' ? { step: given } : given),
  z.strictObject({ step: text, show: oneOrMore(audienceSchema).optional() }),
);

export const contextsSchema: z.ZodType<Contexts> = z.record(
  z.string(),
  z.array(entrySchema, 'expected a list of steps'),
);

export function entriesOf(context: ContextEntry[]): Exclude<ContextEntry, string>[] {
  return context.map((entry) => (typeof entry === 'string' ? { step: entry } : entry));
}

export function findContextProblems(contexts: Contexts, steps: Record<string, Step>): ConfigProblem[] {
  return Object.entries(contexts).flatMap(([name, context]) =>
    entriesOf(context).flatMap(({ step }, index, entries) => {
      const isRepeated = entries.findIndex((other) => other.step === step) < index;
      const problem = isRepeated
        ? advised(`"${step}" is listed twice:`, 'give one entry several audiences')
        : stepProblem(step, steps);
      return problem ? [{ path: `contexts.${name}.${index}`, ...problem }] : [];
    }),
  );
}

function stepProblem(name: string, steps: Record<string, Step>): Omit<ConfigProblem, 'path'> | undefined {
  if (!Object.hasOwn(steps, name)) {
    const closest = closestName(name, Object.keys(steps));
    const message = `there is no step named "${name}".`;
    return { code: 'unknownStep', ...(closest ? advised(message, `Did you mean "${closest}"?`) : { message }) };
  }
  if (!steps[name]!.initialStep) return { message: `"${name}" is not an initial step, so nobody can start it` };
  if (steps[name]!.labels?.title_in_list === '')
    return { message: `the empty title_in_list of "${name}" keeps it out of every list` };
  return undefined;
}
