import type { Caller, Site } from '../../workflow/site.ts';
import { spendSolution } from './challenge.ts';
import { withinLimit } from './submit-limit.ts';

/** Runs a submit, unless the step's `challenge` or `submits_per_hour` refuses it. When the store fails, they refuse. */
export async function guardSubmit<T>(
  site: Site,
  caller: Caller,
  stepName: string,
  submit: () => Promise<T>,
): Promise<T> {
  await spendSolution(site, caller, stepName);
  return withinLimit(site, caller, stepName, submit);
}
