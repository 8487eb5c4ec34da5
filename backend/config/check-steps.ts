// What the shape of a config cannot tell: whether its steps make sense together.
import { findAttrProblems, withShared, type Attrs } from '../../elements/model/index.ts';
import { advised, reservedStepNames } from '../../elements/model/internal.ts';
import { actionKeys, mayNeedNext, templatesOf } from '../hook-tags.ts';
import { basesOf } from '../directory/config.ts';
import { isWithin } from '../directory/dn.ts';
import { parseFilter } from '../directory/filter-syntax.ts';
import type { ConfigProblem } from '../errors.ts';
import type { Composer } from '../mail/compose.ts';
import { digestTemplate } from '../mail/digest.ts';
import type { Feature } from '../features/feature.ts';
import type { PrepareAttr, Step } from '../step.ts';
import { withPrepared } from '../workflow/attrs.ts';
import { stepsOpenedBy } from '../workflow/site.ts';
import { didYouMean, type Settings } from './parse.ts';

/** A step's page is `/<name>`, beside these. */
const stepName = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*(:[\p{L}\p{N}_.-]+)?$/u;

export function findStepProblems(
  settings: Settings,
  shared: Attrs,
  composer: Composer,
  features: readonly Feature[],
): ConfigProblem[] {
  const { steps } = settings;
  const names = Object.keys(steps);
  const problems = Object.entries(steps).flatMap(([name, step]) =>
    [
      ...nameProblems(name),
      ...findAttrProblems(attrsToCheck(step, shared, settings.prepareAttr), settings.attrOptions).map((problem) =>
        under('attrs', problem),
      ),
      ...nextProblems(step, names),
      ...nextPageProblems(step, names),
      ...returnProblems(step, steps),
      ...deciderProblems(name, steps),
      ...branchProblems(step, settings),
      ...thrownBy('search_filter', step.search_filter, parseFilter),
      ...templateProblems(step, composer),
    ].map((problem) => under(`steps.${name}`, problem)),
  );
  // No step names these, but a site's files can replace them.
  const replaced = [...features.flatMap(({ templates = [] }) => templates), digestTemplate].flatMap((name) =>
    wrongTemplate('mail.templates', name, composer),
  );
  return [...problems, ...replaced, ...features.flatMap((feature) => feature.problems?.(settings) ?? [])];
}

function under(parent: string, { path, ...problem }: ConfigProblem): ConfigProblem {
  return { path: path ? `${parent}.${path}` : parent, ...problem };
}

function unknownStep(path: string, name: string, advice: string): ConfigProblem {
  return { path, code: 'unknownStep', ...advised(`there is no step named "${name}".`, advice) };
}

function nameProblems(name: string): ConfigProblem[] {
  if (reservedStepNames.includes(name))
    return [{ path: '', ...advised('', `expected another name: /${name} is a built-in address`) }];
  if (stepName.test(name)) return [];
  return [
    { path: '', ...advised('', 'expected a name made of letters, digits, "_", "-" and ".", with one ":" at most') },
  ];
}

export function attrsToCheck({ attrs = {} }: Step, shared: Attrs, prepareAttr?: PrepareAttr): Attrs {
  try {
    return withPrepared(withShared(attrs, shared), prepareAttr);
  } catch {
    // The attrs are too malformed to merge. Checking them as written says where.
    return attrs;
  }
}

function nextProblems({ next, action_post }: Step, names: string[]): ConfigProblem[] {
  if (!next && mayNeedNext(action_post)) {
    return [
      {
        path: 'next',
        ...advised('', 'expected the step where createCompteSafe leaves a likely duplicate for a moderator'),
      },
    ];
  }
  if (typeof next !== 'string' || names.includes(next)) return [];
  return [unknownStep('next', next, didYouMean(next, names))];
}

/** `<comptex-step>` takes `/name` and `/name/id` for a step. Undefined for any other page. */
export function stepNameIn(url: string, names: string[]): string | undefined {
  const name = /^\/([^/?#\\]+)(\/[^/?#]+)?\/?([?#]|$)/.exec(url)?.[1];
  return name && (names.find((one) => [one, encodeURI(one), encodeURIComponent(one)].includes(name)) ?? name);
}

export function nextPageProblems({ nextBrowserStep: url }: Step, names: string[]): ConfigProblem[] {
  const name = typeof url === 'string' && stepNameIn(url, names);
  if (!name || names.includes(name)) return [];
  return [unknownStep('nextBrowserStep', name, `${didYouMean(name, names)} For another page, give its full URL.`)];
}

function returnProblems({ return_to, labels }: Step, steps: Settings['steps']): ConfigProblem[] {
  const names = Object.keys(steps);
  if (return_to === undefined) {
    return labels?.returnButton ? [{ path: 'labels.returnButton', ...advised('', 'expected `return_to` too') }] : [];
  }
  if (!names.includes(return_to)) {
    return [unknownStep('return_to', return_to, didYouMean(return_to, names))];
  }
  if (!steps[return_to]?.acls) return [];
  return [
    { path: 'return_to', ...advised('', 'expected a step without `acls`: the applicant opens it by a mailed link') },
  ];
}

function branchProblems({ account }: Step, { ldap = {} }: Settings): ConfigProblem[] {
  const { people } = basesOf(ldap);
  if (!account?.branch || isWithin(account.branch, people)) return [];
  const advice = `expected a DN under ${people}, where people are looked for. Or set ldap.base_people to a branch above both`;
  return [{ path: 'account.branch', ...advised('', advice) }];
}

/** A step without ACLs is open to whoever has the link, signed in or not: it can neither bar nor admit anyone. */
function deciderProblems(name: string, steps: Settings['steps']): ConfigProblem[] {
  const { acls, different_person, escalate } = steps[name]!;
  if (acls) return [];
  const keys = [different_person && 'different_person', escalate && 'escalate'].filter((key) => !!key) as string[];
  const strict = stepsOpenedBy(name).find((opened) => opened !== name && steps[opened]?.different_person);
  return [
    ...keys.map((path) => ({ path, ...advised('', 'expected `acls` too') })),
    ...(strict ? [{ path: 'acls', ...advised('', `expected, since "${strict}" has \`different_person\``) }] : []),
  ];
}

/** Found later, a wrong template would fail a decision whose other actions have already run. */
function templateProblems(step: Step, composer: Composer): ConfigProblem[] {
  const events = ['added', 'accepted', 'rejected', 'reminder', 'escalated'] as const;
  const applicantEvents = ['added', 'rejected', 'returned', 'expired'] as const;
  return [
    ...events.flatMap((event) => wrongTemplate(`notify.${event}`, step.notify?.[event], composer)),
    ...applicantEvents.flatMap((event) =>
      wrongTemplate(`notify_applicant.${event}`, step.notify_applicant?.[event], composer),
    ),
    ...actionKeys.flatMap((hook) =>
      templatesOf(step[hook]).flatMap((template) => wrongTemplate(hook, template, composer)),
    ),
  ];
}

function wrongTemplate(path: string, template: string | undefined, { check }: Composer): ConfigProblem[] {
  return thrownBy(path, template, check).map((problem) => ({ ...problem, code: 'mailTemplate' }));
}

function thrownBy(path: string, text: string | undefined, check: (text: string) => unknown): ConfigProblem[] {
  try {
    if (text !== undefined) check(text);
    return [];
  } catch (error) {
    return [{ path, message: error instanceof Error ? error.message : String(error) }];
  }
}
