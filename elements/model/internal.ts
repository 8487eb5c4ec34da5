// What the backend needs of the model beyond `comptex/model`. It is not public, and can change in any release.
import './all-rules.ts';

export type { ServerKey } from '../locales/locale.ts';
export { stepTexts } from '../locales/sections.ts';
export { startOfDay } from './start-of-day.ts';
export { ALWAYS_OFFERED, primaryTag } from './texts.ts';
export { formatDay, formatLocale, readInstant, resolveDay } from './calendar.ts';
export { countryName, countryOf } from './country.ts';
export { readDay } from './dates.ts';
export { displayValue, type OwnDisplay } from './display.ts';
export { readValue } from './read.ts';
export { activeFields, summaryRow, withoutMarkup } from './summary.ts';
export { isDay, isGroup, isList, isStaticText, itemAttrOf, uiTypeOf } from './ui-type.ts';
export { isEmpty, sameValue } from './values.ts';
export { phoneOf } from './read-phone.ts';
export { allColumns, listDeclarations, mapAttrs, mergeAttr, patchesOf } from './declarations.ts';
export type * from './inbox-protocol.ts';
export { inventoryOf } from './inventory.ts';
export { browserMessages, builtInMessages, pluralCategories, textsOf } from './languages.ts';
export { needsOf } from './needs.ts';
export { formatBytes, parseFile, typeName } from './read-file.ts';
export { foldAccents, foldForSearch } from './fold.ts';
export { advised, type Advised } from './advice.ts';
export { findUndeclaredOptions } from './problems.ts';
export { maskAccount, namesWithToUser, withLenientMasks } from './masks.ts';
export { submittedFields, viewOf } from './view.ts';
export { publishChoice } from './publish.ts';
export { reservedStepNames } from './step-names.ts';
