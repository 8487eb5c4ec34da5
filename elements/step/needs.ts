import { fieldTypeOf } from '../fields/registry.ts';
import type { Attr } from '../model/attr.ts';
import { planOf, type Plan } from '../model/plan.ts';
import { uiTypeOf } from '../model/ui-type.ts';
import type { Opening } from './opening.ts';
import { hasMarkup, loadTemplates } from '../session/text-element.ts';

/** From the plan, which the form needs anyway: `listDeclarations` would copy every attr. */
function declarationsOf({ attrs, entries }: Plan): Attr[] {
  const all: Attr[] = [];
  function add(attr: Attr | undefined): void {
    if (attr) all.push(attr);
    if (attr?.items) [attr.items, ...Object.values(attr.items.properties ?? {})].forEach(add);
  }
  attrs.forEach(({ base }) => add(base));
  entries.forEach((patch) => patch.forEach(({ attr }) => add(attr)));
  return all;
}

/**
 * Asks at once for all the code that a form uses, in any branch, so that no download waits for another.
 * Fields and texts wait for their own code, and say so when it does not come.
 */
export function loadNeeds({ attrs, options }: Opening): void {
  const all = declarationsOf(planOf(attrs));
  const { title, description, post_scriptum, okButton } = options.labels;
  const texts = [title, description, post_scriptum, okButton, ...all.map((attr) => attr.description)];
  void Promise.allSettled([
    ...[...new Set(all.map(uiTypeOf))].map(fieldTypeOf),
    texts.some(hasMarkup) && loadTemplates(),
  ]);
}
