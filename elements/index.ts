import './old-browser.ts';
import { defineAccounts } from './portal/accounts/define.ts';
import { defineCatalog } from './portal/catalog/define.ts';
import { FieldElement } from './fields/field-element.ts';
import type { FieldType } from './fields/field.ts';
import { addFieldType, refreshFields } from './fields/registry.ts';
import { defineInbox } from './portal/inbox/define.ts';
import { watchPresses } from './session/press.ts';
import { ComptexStep } from './step/step-element.ts';
import { TextElement } from './session/text-element.ts';

export { css, html } from 'lit';
export type { ComptexAccounts } from './portal/accounts/define.ts';
export type { ComptexCatalog } from './portal/catalog/define.ts';
export type { OpenDetail } from './portal/portal.ts';
export type { Control, Field, FieldType } from './fields/field.ts';
export { wired } from './fields/wired.ts';
export type { ComptexInbox } from './portal/inbox/define.ts';
export type { StepEvent, StepEventDetails } from './step/events.ts';
export type { ComptexStep };

// A page may load this script twice, under two addresses. The first copy defines the elements and holds the registry.
// In a browser that is too old, they are defined already, as a message.
const REGISTER = Symbol.for('comptex.registerField');

if (!customElements.get('comptex-step')) {
  watchPresses();
  // After Back, Chromium writes the earlier visit's values into the inputs that are there when the page has loaded,
  // and fires no event. They would show values that the form does not hold.
  window.addEventListener('pageshow', () => setTimeout(refreshFields));
  customElements.define('comptex-text', TextElement);
  customElements.define('comptex-field', FieldElement);
  customElements.define('comptex-step', Object.assign(ComptexStep, { [REGISTER]: addFieldType }));
  defineCatalog();
  defineInbox();
  defineAccounts();
}

/** Adds a uiType, or replaces a built-in one, for every step of the page. */
export function registerField(uiType: string, type: FieldType): void {
  (customElements.get('comptex-step') as unknown as Record<symbol, typeof addFieldType>)[REGISTER]?.(uiType, type);
}
