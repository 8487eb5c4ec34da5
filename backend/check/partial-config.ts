// A config with a wrong key is refused whole. This keeps what is right of it, so that one run can check the rest.
import { z } from 'zod';
import { closestName } from '../../elements/model/index.ts';
import { features } from '../app.ts';
import { parseConfig, type Settings } from '../config/parse.ts';
import { stepSchema } from '../config/step-schema.ts';
import { completeConfig } from '../directory/config.ts';
import { ConfigError, type ConfigProblem } from '../errors.ts';
import type { Contexts } from '../features/portal/contexts.ts';
import type { Step } from '../step.ts';
import { isPlainObject } from '../values.ts';

type Loose = Record<string, unknown>;

/** The keys that the rules and the services read. */
const readKeys: (keyof Settings)[] = ['steps', 'contexts', 'shared', 'translations', 'mongodb', 'ldap', 'mail'];

function problemsOf(config: unknown): ConfigProblem[] {
  try {
    parseConfig(config, features);
    return [];
  } catch (error) {
    if (error instanceof ConfigError) return error.problems;
    throw error;
  }
}

/** Keeps each key that is valid by itself. Of an invalid object, keeps its valid keys, one level down. */
function rightKeys(given: Loose, isRight: (part: Loose) => boolean, isInner = false): Loose {
  const entries = Object.entries(given).flatMap(([key, value]) => {
    if (isRight({ [key]: value })) return [[key, value]];
    if (isInner || !isPlainObject(value)) return [];
    const inner = rightKeys(value, (part) => isRight({ [key]: part }), true);
    return Object.keys(inner).length > 0 && isRight({ [key]: inner }) ? [[key, inner]] : [];
  });
  return Object.fromEntries(entries);
}

/** A misspelt key stands for the one that was meant: `nxt` is reported once, and not again as a step out of reach. */
function respelt(given: unknown, known: string[]): Loose {
  const written = isPlainObject(given) ? given : {};
  const entries = Object.entries(written).map(([key, value]) => {
    const meant = closestName(key, known);
    return [meant && !Object.hasOwn(written, meant) ? meant : key, value];
  });
  return Object.fromEntries(entries);
}

function partialStep(given: unknown): Step {
  const written = respelt(given, stepSchema instanceof z.ZodObject ? Object.keys(stepSchema.shape) : []);
  const step: Step = rightKeys(written, (part) => stepSchema.safeParse(part).success);
  // Wrong ACLs still show that the step is meant to have some.
  return 'acls' in written ? { acls: [], ...step } : step;
}

/**
 * Keeps only the step names, since no rule reads audiences. A list is cut at an entry with no name, so indexes
 * stay right.
 */
function partialContexts(given: unknown): Contexts {
  const lists = Object.entries(isPlainObject(given) ? given : {}).map(([context, entries]) => {
    const names: unknown[] = (Array.isArray(entries) ? entries : []).map((entry) => Object(entry).step ?? entry);
    const nameless = names.findIndex((name) => typeof name !== 'string' || !name.trim());
    return [context, nameless < 0 ? names : names.slice(0, nameless)];
  });
  return Object.fromEntries(lists);
}

export interface PartialConfig {
  settings: Settings;
  problems: ConfigProblem[];
  /** The keys of the config that are not in `settings` as they were written. */
  wrongKeys: string[];
}

export function parsePartially(config: unknown): PartialConfig {
  const problems = problemsOf(config);
  if (problems.length === 0) return { settings: parseConfig(config, features), problems, wrongKeys: [] };

  const { steps, contexts, ...others } = respelt(config, readKeys);
  const settings = parseConfig(
    {
      ...rightKeys(others, (part) => problemsOf({ steps: {}, ...part }).length === 0),
      contexts: partialContexts(contexts),
      steps: {},
    },
    features,
  );
  // `kind` is never valid by itself, and the rules need the mapping that it brings.
  const { kind } = Object(others.ldap) as Loose;
  if (kind === 'active-directory') settings.ldap = completeConfig({ ...settings.ldap, kind }, settings.timeZone);
  const partial = Object.entries(isPlainObject(steps) ? steps : {}).map(([name, step]) => [name, partialStep(step)]);
  const wrongKeys = problems.map(({ path }) => path.split(/[.[]/)[0]!).map((key) => closestName(key, readKeys) ?? key);
  return { settings: { ...settings, steps: Object.fromEntries(partial) }, problems, wrongKeys };
}
