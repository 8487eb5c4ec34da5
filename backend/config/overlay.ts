// Lays what differs in one environment over a config. docs/command-line.md has the rules.
import { z } from 'zod';
import { closestName } from '../../elements/model/index.ts';
import type { AuthFilter } from '../auth/config.ts';
import { ConfigError, type ConfigProblem } from '../errors.ts';
import { isPlainObject } from '../values.ts';
import type { Config } from './config.ts';

type Whole = readonly unknown[] | ((...parameters: never[]) => unknown) | RegExp | Date | AuthFilter;
type Overlay<T> = unknown extends T
  ? T
  : T extends Whole
    ? T
    : T extends object
      ? { [Key in keyof T]?: Overlay<T[Key]> | null }
      : T;

/** The default export of `comptex.config.<env>.ts`. Objects merge, any other value replaces, and `null` removes. */
export type ConfigOverlay = Overlay<Config>;

type Tree = Record<string, unknown>;

/** Changes neither argument. `name` is the overlay's file, for messages. */
export function layOver(base: Config, overlay: ConfigOverlay, name: string): Config {
  const problems: ConfigProblem[] = [];
  const refuse = (path: string[], message: string): number =>
    problems.push({ path: z.core.toDotPath(path), message: `${name} ${message}` });

  function merge(under: Tree, over: Tree, parents: string[]): Tree {
    // A map keeps each key in its place, and the order of attrs is the order of the form.
    const merged = new Map(Object.entries(under));
    const isInSteps = parents[0] === 'steps';
    for (const [key, value] of Object.entries(over)) {
      const path = [...parents, key];
      const old = merged.get(key);
      if (value === undefined) {
        // `undefined` is refused: read as "keep" or as "remove", it could silently put production on the embedded
        // services.
        if (!isInSteps)
          refuse(path, 'gives undefined. Is an environment variable not set? To remove a key, give null.');
      } else if (value === null && !merged.has(key) && parents.includes('merge_patch_parent_properties')) {
        // There, null is a value of its own.
        merged.set(key, null);
      } else if (value === null) {
        const closest = closestName(key, Object.keys(under));
        const hint = closest ? ` Did you mean "${closest}"?` : '';
        if (!merged.delete(key)) refuse(path, `removes a key that the base does not have.${hint}`);
      } else if (!isPlainObject(value) || (isInSteps && !isPlainObject(old))) {
        merged.set(key, value);
      } else {
        // The options of one kind of sign-in mean nothing to another.
        const isWhole = !isPlainObject(old) || path.join('.') === 'auth.default';
        merged.set(key, merge(isWhole ? {} : old, value, path));
      }
    }
    return Object.fromEntries(merged);
  }

  const config = merge({ ...base }, overlay, []);
  if (problems.length > 0) throw new ConfigError(problems);
  return config as unknown as Config;
}
