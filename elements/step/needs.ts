import { loadDirectoryNotes } from '../fields/frame.ts';
import { fieldTypeOf } from '../fields/registry.ts';
import type { Needs, OnDemandModule } from '../model/needs.ts';
import { addRules, type RuleModule } from '../model/on-demand.ts';
import { loadTemplates } from '../session/text-element.ts';

const loaders: Record<OnDemandModule, () => Promise<unknown>> = {
  challenge: () => import('./challenge.ts'),
  'character-count': () => import('../fields/character-count.ts'),
  'directory-value': loadDirectoryNotes,
  'import-element': () => import('../import/import-element.ts'),
  moderation: () => import('./moderation.ts'),
  pages: () => import('./pages/pages.ts'),
  'section-element': () => import('./section-element.ts'),
  'tabs-element': () => import('./tabs-element.ts'),
  shared: () => import('../model/shared.ts'),
  'text-drawing': loadTemplates,
  'text-history': () => import('../fields/text-history.ts'),
  widths: () => import('../fields/widths.ts'),
};

const ruleLoaders: Record<RuleModule, () => Promise<object>> = {
  'check-list': () => import('../model/check-list.ts'),
  'read-contact': () => import('../model/read-contact.ts'),
  'read-file': () => import('../model/read-file.ts'),
  'read-phone': () => import('../model/read-phone.ts'),
};

/**
 * What a form cannot do without: its rules, the elements that hold its fields, and the notes on what it would replace.
 * It fails when one does not come.
 */
export function loadEssentials({ rules, modules }: Needs): Promise<unknown> {
  const essential = modules.filter((name) => ['section-element', 'tabs-element', 'directory-value'].includes(name));
  return Promise.all([
    ...rules.map((name) => ruleLoaders[name]().then(addRules)),
    ...essential.map((name) => loaders[name]()),
  ]);
}

/**
 * Asks at once for all the other code that a form uses, so that no download waits for another.
 * It never fails: each user of a module waits for it too, and reports when it does not come.
 */
export function loadNeeds({ uiTypes, modules }: Needs): Promise<unknown> {
  return Promise.allSettled([...uiTypes.map(fieldTypeOf), ...modules.map((name) => loaders[name]())]);
}
