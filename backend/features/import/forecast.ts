// What a step will do with a row that looks like an account, read from the tags of its hooks.
import { modelOf, originOf, tagsWithin } from '../../hook-tags.ts';
import type { Site, SiteStep } from '../../workflow/site.ts';

/** `unknown`: accounts are made here or further on, but a condition or a function of the site's has a say. */
export type Forecast = 'willWait' | 'willCreate' | 'unknown';

const forecasts: Record<string, Forecast> = { createCompteSafe: 'willWait', createCompte: 'willCreate' };
/** They change nothing that duplicates are found by. */
const harmless = ['genLogin', 'sendMail'];

/** The names of the hooks that run one after the other. A wrapper or a function of the site's own has none. */
function namesInTurn(hook: unknown): (string | undefined)[] {
  const origin = modelOf(hook) === hook ? originOf(hook) : undefined;
  return origin?.name === 'chain' ? (origin.args[0] as unknown[]).flatMap(namesInTurn) : [origin?.name];
}

function leadsToAccount({ steps }: Site, first: SiteStep): boolean {
  const reached = new Set([first]);
  for (const { action_post, next } of reached) {
    if (tagsWithin(action_post).some(({ origin }) => origin && origin.name in forecasts)) return true;
    if (typeof next === 'string' && steps.has(next)) reached.add(steps.get(next)!);
  }
  return false;
}

/** Undefined for a step that is not known to make accounts: its rows may well be about those that exist. */
export function forecastOf(site: Site, step: SiteStep): Forecast | undefined {
  if (!leadsToAccount(site, step)) return undefined;
  const names = namesInTurn(step.action_post);
  const first = names.find((name) => !name || !harmless.includes(name));
  return (first && forecasts[first]) || 'unknown';
}
