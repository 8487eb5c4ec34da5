import { installExtraRules } from './install-extra-rules.ts';

export { acceptSubmission, type Accepted } from './accept.ts';
export * from './attr.ts';
export type { Problem } from './check.ts';
export { formatInstant } from './calendar.ts';
export { todayIn } from './dates.ts';
export type { FieldState } from './field-state.ts';
export { Form, type FormOptions } from './form.ts';
export { attrNames, findChoiceSearch, secretNames } from './inventory.ts';
export { openStep } from './open.ts';
export { AttrsError } from './plan.ts';
export { preset } from './preset.ts';
export { findAttrProblems, type AttrProblem } from './problems.ts';
export type * from './protocol.ts';
export type { CheckContext } from './reader.ts';
export { needsSharedModule, withShared } from './shared.ts';
export { closestName } from './spelling.ts';
export { summarize, type SummaryRow } from './summary.ts';
export { chooseLanguage, createTexts, siteMessages, withCatalog, type Catalog, type Texts } from './texts.ts';
export { translateAttrs, translateLabels } from './translate.ts';

installExtraRules();
