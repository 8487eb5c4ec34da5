import type { Form, Values } from 'comptex/model';
import type { Setup } from '../source/setup.ts';

/** What we use of `<comptex-step>`. Its script is loaded by the page, as on any site. */
export interface Step extends HTMLElement, Omit<Setup, 'values' | 'options'> {
  v: Values;
  updateComplete: Promise<unknown>;
}

/** The element's properties, but for its values. */
export function propertiesOf({ attrs, labels, options, translations }: Setup): object {
  return { attrs, labels, translations, tabsAsPages: options.tabs_as_pages, country: options.country };
}

export function createStep(setup: Setup, lang: string): Step {
  // Without `query`, the step would take values from our address.
  const properties = { ...propertiesOf(setup), v: setup.values, lang, query: '' };
  return Object.assign(document.createElement('comptex-step') as HTMLElement, properties) as unknown as Step;
}

const sessions = new WeakMap<Step, { form: Form }>();

/** The model behind the step. Unlike `v`, it has the blank rows and the controls' own errors. It is not public. */
export function formOf(step: Step): Form | undefined {
  const field = step.shadowRoot?.querySelector('comptex-field') as { session?: { form: Form } } | null | undefined;
  // A page of the form may have no field.
  if (field?.session) sessions.set(step, field.session);
  return sessions.get(step)?.form;
}
