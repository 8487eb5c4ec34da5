import { fieldTypeOf } from '../fields/registry.ts';
import type { Needs, OnDemandModule } from '../model/needs.ts';
import { loadTemplates } from '../session/text-element.ts';

const loaders: Record<OnDemandModule, () => Promise<unknown>> = {
  challenge: () => import('./challenge.ts'),
  'import-element': () => import('../import/import-element.ts'),
  moderation: () => import('./moderation.ts'),
  shared: () => import('../model/shared.ts'),
  'text-drawing': loadTemplates,
  'text-history': () => import('../fields/text-history.ts'),
};

/**
 * Asks at once for all the code that a form uses, so that no download waits for another.
 * It never fails: each user of a module waits for it too, and reports when it does not come.
 */
export function loadNeeds({ uiTypes, modules }: Needs): Promise<unknown> {
  return Promise.allSettled([...uiTypes.map(fieldTypeOf), ...modules.map((name) => loaders[name]())]);
}
