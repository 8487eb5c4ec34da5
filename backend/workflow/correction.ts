import { secretNames, type Values } from '../../elements/model/index.ts';
import { variousOf } from '../values.ts';
import type { Visit } from './visit.ts';

/** The attrs that a correction changes, for the history. Undefined for any other submit. */
export function correctedNames({ stored, attrs, v: opened }: Visit, accepted: Values): string[] | undefined {
  if (!stored?.returnedFrom) return undefined;
  // The diff leaves passwords out.
  const passwords = secretNames(attrs).filter(
    (name) => accepted[name] && JSON.stringify(accepted[name]) !== JSON.stringify(opened[name]),
  );
  return [...Object.keys(variousOf(accepted).diff ?? {}), ...passwords];
}
