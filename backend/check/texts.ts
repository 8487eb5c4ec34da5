// Mistakes in the templates of labels and mails that would show only when someone reads them.
import type { Translations } from '../../elements/model/index.ts';
import { valueNames } from '../../elements/model/warnings.ts';
import {
  findMisspeltValues,
  lintLabels,
  type KnownValues,
  type LabelFinding,
} from '../../elements/template/lint-labels.ts';
import { templatesOf } from '../hook-tags.ts';
import { error, warning, type Finding } from './finding.ts';
import { mailsOf, type SiteFacts } from './uses.ts';
import { hookCallsOf, hookKeys, type Workflow } from './workflow.ts';

/** What the workflow and the ready-made hooks put in `v`. */
const builtInValues = ['id', 'various', 'needsModeration', 'existingAccount', 'sv_history'];

/** The mail variables that an attr's name could clash with. */
const builtInMailVariables = [
  'comment',
  'moderator',
  'response',
  'summary',
  'link',
  'code',
  'expires',
  'since',
  'id',
  'step',
  'history',
  'conf',
];

function toFinding(step: string, { rule, at, ...rest }: LabelFinding): Finding {
  return rule === 'template'
    ? error(rule, `steps.${step}.${at}`, rest.message, rest.suggestion)
    : warning(rule, { step, at, ...rest });
}

function knownValues({ nodes }: Workflow, site: SiteFacts): KnownValues {
  const declared = [...new Set(nodes.flatMap(({ attrs }) => valueNames(attrs)))];
  const fromHooks = nodes.flatMap(hookCallsOf).flatMap(({ source, args }) => [...(source?.words ?? keysIn(args, 3))]);
  const known = new Set([...declared, ...site.mapped, ...builtInValues, ...fromHooks]);
  return { declared: [...declared, ...site.mapped], isKnown: (name) => known.has(name) };
}

function keysIn(value: unknown, depth: number): string[] {
  if (!depth || typeof value !== 'object' || !value) return [];
  return Object.entries(value).flatMap(([key, inner]) => [key, ...keysIn(inner, depth - 1)]);
}

export function findTemplateMistakes(workflow: Workflow, site: SiteFacts, translations: Translations = {}): Finding[] {
  const known = knownValues(workflow, site);
  const mails = workflow.nodes.flatMap(hookCallsOf).filter(({ name }) => name === 'sendMail');
  const given = mails.flatMap(({ args }) => keysIn(Object(args[1]).variables, 1));
  const mailVariables = new Set([...builtInMailVariables, ...given]);

  function inMail(step: string, at: string, template: string): Finding[] {
    const where = /\n/.test(template) ? 'In its mail: ' : `In ${template}: `;
    const bare = site
      .variablesInMail(template)
      .filter((name) => known.declared.includes(name) && !mailVariables.has(name));
    return [
      ...findMisspeltValues(at, site.valuesInMail(template), where, known).map((one) => toFinding(step, one)),
      ...bare.map((name) =>
        warning('unknown-value', {
          step,
          at,
          subject: name,
          message: `${where}There is no variable ${name}, so it shows nothing.`,
          suggestion: `Did you mean "v.${name}"?`,
        }),
      ),
    ];
  }

  return workflow.nodes.flatMap((node) => {
    const { name, step } = node;
    const ofHooks = hookKeys.flatMap((key) =>
      key === 'action_pre' ? [] : templatesOf(step[key]).map((one) => [key, one] as const),
    );
    return [
      ...lintLabels({ attrs: node.attrs, labels: step.labels }, known, translations).map((one) => toFinding(name, one)),
      ...[...mailsOf(step), ...ofHooks].flatMap(([at, template]) => inMail(name, at, template)),
    ];
  });
}
