// The model's warnings on each step's attrs, and those that need the rest of the config.
import { listDeclarations } from '../../elements/model/declarations.ts';
import type { OwnOptions } from '../../elements/model/index.ts';
import { isStaticText } from '../../elements/model/ui-type.ts';
import { findAttrWarnings, findIdlePages, valueNames } from '../../elements/model/warnings.ts';
import { quoted, warning, type Finding } from './finding.ts';
import type { SiteFacts } from './uses.ts';
import type { StepNode, Workflow } from './workflow.ts';

/** The rules about what an attr lacks, which an `attrs_override` may give it. */
const mendable = ['missing-option', 'idle-option', 'no-valid-value'];

export function findAttrMistakes({ name, step, attrs, written }: StepNode, attrOptions?: OwnOptions): Finding[] {
  const idlePages = step.tabs_as_pages && findIdlePages(attrs);
  const all = [
    ...findAttrWarnings(written, attrOptions).map(({ path, ...found }) => ({ at: `attrs.${path}`, ...found })),
    ...(idlePages ? [{ at: 'tabs_as_pages', subject: 'tabs_as_pages', ...idlePages }] : []),
  ];
  return all.map(({ rule, ...found }) =>
    warning(rule, { step: name, ...found, ...(step.attrs_override && mendable.includes(rule) && { doubtful: true }) }),
  );
}

/** A page may say that it has its own control named `section`. A static text then takes a value, from anyone. */
export function findSectionsAsValues({ nodes }: Workflow, { mapped }: SiteFacts): Finding[] {
  const valuesByStep = nodes.map((node) => [node.name, new Set(valueNames(node.attrs))] as const);
  return nodes.flatMap(({ name: step, attrs }) =>
    listDeclarations(attrs).flatMap(([attr, { name, path, list }]) => {
      if (list || !isStaticText(attr) || attr.readOnly || attr.hidden) return [];
      const users = valuesByStep.flatMap(([other, values]) => (values.has(name) ? other : []));
      if (!users.length && !mapped.includes(name)) return [];
      const use = users.length ? `a value at ${quoted(users)}` : 'an attr of the directory';
      return warning('section-as-value', {
        step,
        at: `attrs.${path}`,
        subject: name,
        message: `"${name}" is ${use}. A section without properties takes a value from a page that says it has its own control for it.`,
        suggestion: 'Rename the section, or give it properties: {}.',
      });
    }),
  );
}
