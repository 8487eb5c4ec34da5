// Which code a step needs beyond the first script. The element loads it in one wave, and a hosted page preloads it.
import type { Attr } from './attr.ts';
import { declaredColumns } from './declarations.ts';
import type { RuleModule } from './on-demand.ts';
import { planOf, type Plan } from './plan.ts';
import type { StepAnswer } from './protocol.ts';
import { declarationOf, isList, isSection, isTab, itemAttrOf, uiTypeOf } from './ui-type.ts';

/** The modules that load on demand and are no uiType's control, by the name of their file. */
export type OnDemandModule =
  | 'challenge'
  | 'directory-value'
  | 'import-element'
  | 'moderation'
  | 'pages'
  | 'section-element'
  | 'shared'
  | 'tabs-element'
  | 'character-count'
  | 'text-drawing'
  | 'text-history'
  | 'widths';

export interface Needs {
  /** Those of every branch. */
  uiTypes: string[];
  modules: OnDemandModule[];
  /** The form cannot be made before these have loaded. */
  rules: RuleModule[];
}

export type NeedsSource = Pick<
  StepAnswer,
  'attrs' | 'step' | 'id' | 'moderation' | 'challenge' | 'shared' | 'public_description' | 'v_ldap'
>;

export const hasMarkup = (source = ''): boolean => /<|&#?\w+;|\{\{/.test(source);

/** Read from the plan, which the form needs anyway: `listDeclarations` would copy every attr. */
function declarationsOf({ attrs, entries }: Plan): Attr[] {
  const all: Attr[] = [];
  function add(attr: Attr | undefined): void {
    if (attr) all.push(attr);
    if (!attr?.items) return;
    add({ uiOptions: attr.uiOptions, ...itemAttrOf(attr) });
    for (const [, column] of declaredColumns(attr.items.properties ?? {})) add(column);
  }
  attrs.forEach(({ base }) => add(base));
  entries.forEach((patch) => patch.forEach(({ attr }) => add(attr)));
  return all;
}

/** Whether a text that the field draws at once has markup. */
function drawsMarkup({ description, labels, uiOptions, oneOf = [], oneOf_async }: Attr): boolean {
  const texts = [description, labels?.tab_post_scriptum, uiOptions?.readOnly__vue_template];
  if (uiOptions?.texts_are_html || uiOptions?.texts_are_vue_template) {
    // The titles of searched choices are not known yet.
    if (oneOf_async) return true;
    texts.push(labels?.tooltip, labels?.warning, ...oneOf.flatMap(({ title, header }) => [title, header]));
  }
  return texts.some(hasMarkup);
}

/** A patch may give `checkboxes` its choices, so the name alone counts. */
function rulesOf(attr: Attr): RuleModule[] {
  const takesList = isList(attr) || attr.allowList || attr.uiType === 'checkboxes';
  return [declarationOf(attr).module ?? [], takesList ? ('check-list' as const) : []].flat();
}

export function needsOf(source: NeedsSource): Needs {
  const { attrs, step, id, moderation, challenge, shared, public_description, v_ldap } = source;
  const all = declarationsOf(planOf(attrs));
  const { title, description, post_scriptum, okButton, cancelButton, returnButton } = step.labels;
  const texts = [title, description, post_scriptum, okButton, public_description];
  if (id) texts.push(cancelButton, returnButton, ...(moderation?.timeline ?? []).map(({ stepTitle }) => stepTitle));
  const isNeeded: Record<OnDemandModule, unknown> = {
    challenge,
    'character-count': all.some(({ uiOptions }) => uiOptions?.show_count),
    'directory-value': v_ldap,
    'import-element': step.allow_many && !id,
    moderation: id && (moderation || cancelButton),
    pages: step.tabs_as_pages || step.labels.review,
    'section-element': all.some(isSection),
    shared,
    'tabs-element': all.some(isTab),
    'text-drawing': texts.some(hasMarkup) || all.some(drawsMarkup),
    'text-history': all.some(({ uiOptions }) => uiOptions?.autocomplete),
    widths: all.some(({ uiOptions }) => uiOptions?.width),
  };
  return {
    uiTypes: [...new Set(all.map(uiTypeOf))],
    modules: (Object.keys(isNeeded) as OnDemandModule[]).filter((name) => isNeeded[name]),
    rules: [...new Set(all.flatMap(rulesOf))],
  };
}
