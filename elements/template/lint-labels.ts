// Mistakes in a step's labels that would show only when someone reads them, for `comptex check` and the playground.
import type { Attr, Attrs, StepLabels, Translations } from '../model/attr.ts';
import { droppedComponents } from '../model/components.ts';
import { listDeclarations } from '../model/declarations.ts';
import { closestName } from '../model/spelling.ts';
import { isRouterLink, lintTemplate, templateVariables } from './lint.ts';

export interface LabelFinding {
  /** `template` is an error, and the others are warnings. */
  rule: 'template' | 'unknown-value' | 'not-a-template' | 'component';
  /** From the step, like `labels.description` or `attrs.sn.description`. */
  at: string;
  subject?: string;
  message: string;
  suggestion: string;
}

export interface LabelledStep {
  /** Well formed. */
  attrs: Attrs;
  labels?: Partial<Record<keyof StepLabels, unknown>>;
}

export interface KnownValues {
  /** The names to suggest. */
  declared: string[];
  isKnown(name: string): boolean;
}

interface Label {
  /** From the step. */
  at: string;
  source: unknown;
  attr?: Attr;
}

/** docs/templates.md says which labels are templates. */
function* labelsOf({ labels, attrs }: LabelledStep): Generator<Label> {
  for (const key of ['description', 'post_scriptum', 'accepted', 'added'] as const) {
    yield { at: `labels.${key}`, source: labels?.[key] };
  }
  const declarations = listDeclarations(attrs);
  const withTemplates = new Set(
    declarations.flatMap(([{ uiOptions }, { name }]) => (uiOptions?.texts_are_vue_template ? name : [])),
  );
  for (const [attr, { path, list, name }] of declarations) {
    const label = (option: string, source: unknown): Label => ({ at: `attrs.${path}.${option}`, source, attr });
    // A patch or a list's items take the option from the attr's other declarations.
    const areTemplates = attr.uiOptions?.texts_are_vue_template ?? withTemplates.has(name);
    yield label('uiOptions.readOnly__vue_template', attr.uiOptions?.readOnly__vue_template);
    if (areTemplates || list) yield label('description', attr.description);
    if (!areTemplates) continue;
    yield label('labels.tab_post_scriptum', attr.labels?.tab_post_scriptum);
    for (const [index, { title }] of (attr.oneOf ?? []).entries()) yield label(`oneOf.${index}.title`, title);
  }
}

/** The labels that are shown as they are written. */
function* plainLabelsOf(step: LabelledStep): Generator<Label> {
  for (const [key, source] of Object.entries(step.labels ?? {})) yield { at: `labels.${key}`, source };
  for (const [attr, { path }] of listDeclarations(step.attrs)) {
    const { title, description, uiPlaceholder, labels, oneOf } = attr;
    const texts: [string, unknown][] = [
      ...Object.entries({ title, description, uiPlaceholder }),
      ...Object.entries(labels ?? {}).map(([key, text]): [string, unknown] => [`labels.${key}`, text]),
      ...(oneOf ?? []).map((choice, index): [string, unknown] => [`oneOf.${index}.title`, choice.title]),
    ];
    for (const [option, source] of texts) yield { at: `attrs.${path}.${option}`, source };
  }
}

function findUnreadTags(step: LabelledStep): LabelFinding[] {
  const templates = new Set([...labelsOf(step)].map(({ at }) => at));
  return [...plainLabelsOf(step)].flatMap(({ at, source }) => {
    const tag = typeof source === 'string' && /\{\{\s*(v|v_pre|v_display|resp)[.([][^]*?\}\}/.exec(source)?.[0];
    if (!tag || templates.has(at)) return [];
    return {
      rule: 'not-a-template' as const,
      at,
      message: `This label is not a template, so people read ${tag} as it is.`,
      suggestion: /\.(description|tab_post_scriptum|oneOf\.\d+\.title)$/.test(at)
        ? 'Give the attr uiOptions: { texts_are_vue_template: true }.'
        : 'Move it to a description: docs/templates.md lists the labels that are templates.',
    };
  });
}

function findComponents(step: LabelledStep): LabelFinding[] {
  const templates = new Map([...labelsOf(step)].map((label) => [label.at, label]));
  const others = [...plainLabelsOf(step)].filter(({ at }) => !templates.has(at));
  return [...templates.values(), ...others].flatMap(({ at, source }) => {
    const isTemplate = templates.has(at);
    // In a plain text, <first-name> is no tag, and is shown as it is.
    const isHtml = /^labels\.(?!review$)|\.(description|tab_post_scriptum)$/.test(at);
    const names = typeof source === 'string' ? droppedComponents(source, isTemplate ? 'template' : 'html') : [];
    return names.flatMap((name) => {
      const isLink = isRouterLink(name);
      if (!isTemplate && !isHtml && !isLink) return [];
      return {
        rule: 'component' as const,
        at,
        subject: name,
        message: isLink
          ? `This label is not a template, so its <${name}> is no link.`
          : `Labels have no component <${name}>: the tag is dropped, and only its content is shown.`,
        suggestion: isLink
          ? 'Write <a href>, or use a label that is a template: docs/templates.md lists them.'
          : 'Write plain HTML, or register a field of your own: docs/embedding.md shows how.',
      };
    });
  });
}

/** A hook may put anything in `v`, so only a near miss counts. `where` starts the message. */
export function findMisspeltValues(at: string, names: string[], where: string, known: KnownValues): LabelFinding[] {
  return [...new Set(names)].flatMap((name): LabelFinding[] => {
    const meant = !known.isKnown(name) && closestName(name, known.declared);
    if (!meant) return [];
    const message = `${where}No step has a value named "${name}", so v.${name} shows nothing.`;
    return [{ rule: 'unknown-value', at, subject: name, message, suggestion: `Did you mean "${meant}"?` }];
  });
}

function inTemplate(at: string, source: string, where: string, known: KnownValues): LabelFinding[] {
  const { mistakes, unknownVariables, values } = lintTemplate(source);
  const broken = (message: string, suggestion: string): LabelFinding => ({
    rule: 'template',
    at,
    message: where + message.replace(/\.?$/, '.'),
    suggestion,
  });
  function adviceFor(name: string): string {
    const meant = known.declared.includes(name) ? `v.${name}` : closestName(name, templateVariables);
    return meant ? `Did you mean "${meant}"?` : `Expected one of: ${templateVariables.join(', ')}.`;
  }
  return [
    ...mistakes.map((mistake) => broken(mistake, 'Correct that piece: docs/templates.md lists what a label can do.')),
    ...unknownVariables.map((name) => broken(`There is no variable ${name}.`, adviceFor(name))),
    ...findMisspeltValues(at, values, where, known),
  ];
}

export function lintLabels(step: LabelledStep, known: KnownValues, translations: Translations = {}): LabelFinding[] {
  function inAllLanguages({ at, source, attr }: Label): LabelFinding[] {
    if (typeof source !== 'string') return [];
    const tables = [translations, attr?.translations ?? {}].flatMap((byLanguage) => Object.entries(byLanguage));
    const translated = tables.flatMap(([lang, table]) => {
      const text: unknown = table?.[source];
      return typeof text === 'string' ? inTemplate(at, text, `In its "${lang}" translation: `, known) : [];
    });
    return [...inTemplate(at, source, '', known), ...translated];
  }
  return [...[...labelsOf(step)].flatMap(inAllLanguages), ...findUnreadTags(step), ...findComponents(step)];
}
