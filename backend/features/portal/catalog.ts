// The steps that a visitor is offered.
import { translateLabels, type StepLabels, type Texts } from '../../../elements/model/index.ts';
import { mayStart } from '../../acl/access.ts';
import { ComptexError } from '../../errors.ts';
import { hookRequest, personAttrOf, type Caller, type Site, type SiteStep } from '../../workflow/site.ts';
import { createAudienceTest } from './audience.ts';
import { entriesOf, type ContextEntry, type Contexts } from './contexts.ts';

export interface StartableStep {
  stepName: string;
  step: { labels: StepLabels };
  /** The step is about someone, whose login it takes in the query parameter `name`. */
  person?: { name: string; title?: string; optional?: boolean };
}

/** In the order of the context, or else of the config. An empty `title_in_list` keeps a step out of the list. */
export async function listStartableSteps(
  site: Site,
  caller: Caller,
  context?: ContextEntry[],
): Promise<StartableStep[]> {
  const steps = context ? await stepsShownIn(site, caller, context) : [...site.steps.values()];
  const listed = await Promise.all(
    steps.map(async (step) => {
      if (!step.initialStep || step.fixedLabels.title_in_list === '') return [];
      if (step.acls && !(await mayStart(step.acls, caller.user, site.people))) return [];
      return [await describe(site, caller, step)];
    }),
  );
  return listed.flat();
}

export function findContext(contexts: Contexts, name: string, texts: Texts): ContextEntry[] {
  if (Object.hasOwn(contexts, name)) return contexts[name]!;
  const message = texts.message('unknownContext', { name });
  throw new ComptexError(404, message, { code: 'unknownContext' });
}

async function stepsShownIn(site: Site, { user }: Caller, context: ContextEntry[]): Promise<SiteStep[]> {
  const entries = entriesOf(context);
  const isInAudience = createAudienceTest(site.people, user);
  const shown = await Promise.all(entries.map(({ show }) => !show || isInAudience(show)));
  return entries.filter((_, index) => shown[index]).map(({ step }) => site.steps.get(step)!);
}

async function describe(site: Site, caller: Caller, step: SiteStep): Promise<StartableStep> {
  const written = step.labels?.description_in_list;
  const description_in_list = typeof written === 'function' ? await written(hookRequest(site, caller)) : written;
  const { title = step.name, title_in_list = title } = step.fixedLabels;
  const labels = { title, title_in_list, ...(description_in_list && { description_in_list }) };
  const [name, attr] = personAttrOf(step);
  return {
    stepName: step.name,
    step: { labels: translateLabels(labels, caller.texts) },
    ...(name &&
      attr && { person: { name, title: attr.title && caller.texts.translate(attr.title), optional: attr.optional } }),
  };
}
