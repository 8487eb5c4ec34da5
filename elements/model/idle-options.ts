// Options that the attr's uiType does not read, or not as their author meant.
import type { Doubt } from './advice.ts';
import type { Attr } from './attr.ts';
import { groupName } from './conflicts.ts';
import { patchesOf } from './declarations.ts';
import { mayHold } from './limits.ts';
import { declarationsIn, overBase, type Declaration } from './scopes.ts';
import {
  declarationOf,
  isCheckboxes,
  isFile,
  isGroup,
  isList,
  isPhoto,
  isSection,
  isTab,
  uiTypeOf,
} from './ui-type.ts';

type Use = [options: string[], reads: (attr: Attr) => boolean, advice: string];

const isOneOf =
  (...uiTypes: string[]): Use[1] =>
  (attr) =>
    uiTypes.includes(uiTypeOf(attr));
const isBox = isOneOf('checkbox');
const isTyped = (attr: Attr): boolean => Boolean(declarationOf(attr).input) || attr.uiType === 'textarea';
const isLocal = isOneOf('phone', 'frenchMobilePhone', 'postalAddress');
const isArray = (attr: Attr): boolean => isList(attr) && !isCheckboxes(attr);

const uses: Use[] = [
  // The choices of a checkbox may still carry patches.
  [
    ['oneOf'],
    (attr) => !isBox(attr) || patchesOf({ oneOf: attr.oneOf }).length > 0,
    'For a box for each choice, take uiType: "checkboxes".',
  ],
  [
    ['oneOf', 'pattern', 'allowedChars'],
    (attr) => !isFile(attr),
    'Remove it. acceptedMimeTypes limits the types of a file.',
  ],
  [['pattern', 'allowedChars', 'minlength', 'maxlength'], (attr) => !isBox(attr), 'Remove it.'],
  [
    ['min', 'max', 'minDate', 'maxDate'],
    (attr) => !isCheckboxes(attr),
    'minlength and maxlength count the ticked boxes.',
  ],
  [['minDate', 'maxDate'], (attr) => mayHold('day', attr), 'Add uiType: "date". A number takes min and max.'],
  [
    ['min', 'max'],
    (attr) => mayHold('number', attr) || attr.uiType === 'frenchPostalCode',
    'Add uiType: "integer". A text takes minlength and maxlength, and a day minDate and maxDate.',
  ],
  [['ratio', 'photo_quality'], isPhoto, 'Add uiType: "photoUpload".'],
  [['width'], isPhoto, 'It is for a photo. A field’s share of a row is uiOptions.width.'],
  [['acceptedMimeTypes'], isOneOf('fileUpload'), 'Add uiType: "fileUpload".'],
  [['country'], (attr) => isLocal(attr) || isLocal(attr.items ?? {}), 'It is for a phone or a postalAddress.'],
  // A list without items has a warning of its own.
  [
    ['properties'],
    (attr) => attr.uiType === 'array' && !attr.items,
    'They are for a tab or a section, or for rows in items.',
  ],
  [['labels.tab_post_scriptum'], isTab, 'Put it on a tab.'],
  [['uiOptions.rows', 'uiOptions.autocomplete'], isOneOf('textarea'), 'Add uiType: "textarea".'],
  [['uiOptions.show_count'], isTyped, 'It is for a text or a textarea.'],
  [['uiOptions.date_todayButton'], isOneOf('date', 'dateThreeInputs', 'datetime'), 'Add uiType: "date".'],
  [
    ['addable', 'removable', 'orderable'].map((name) => `uiOptions.${name}`),
    isArray,
    'Put it on an attr that has items.',
  ],
  [['uiOptions.object_items_export_csv'], isArray, 'Put it on an attr that has items.properties.'],
];

const limitedOptions = [...new Set(uses.flatMap(([options]) => options))];

const valueOptions = `default format country optional optional_ifEmpty readOnly_ifNotEmpty toUserOnly toUser
  allowUnchangedValue allowList oneOf oneOf_async pattern allowedChars min max minlength maxlength minDate maxDate
  items normalize validator serverValidator computeValue uiPlaceholder`.split(/\s+/);

function isSet(attr: Attr, option: string): boolean {
  const value = option.split('.').reduce<unknown>((holder, key) => Object(holder)[key], attr);
  return value != null && value !== false;
}

export function* findIdleOptions(declaration: Declaration): Generator<Doubt> {
  const { attr: written, name, scope, isItems } = declaration;
  const idle = (option: string, message: string, suggestion: string): Doubt => ({
    rule: 'idle-option',
    option,
    message,
    suggestion,
  });
  const attr = overBase(declaration);
  const others = declarationsIn(scope, name);

  if (isGroup(attr) || isSection(attr)) {
    // The items of rows look like a tab.
    if (isItems) return;
    const advice = attr.properties ? 'Put it on the attrs inside.' : 'Remove it, or take a uiType that holds a value.';
    for (const option of valueOptions.filter((one) => isSet(written, one)))
      yield idle(option, `A ${groupName(attr)} has no value, so it does nothing.`, advice);
    return;
  }
  // Its uiType may come from another patch, and the choices of items from their list.
  const variants = isItems
    ? [attr, ...others.map(({ oneOf, oneOf_async }) => ({ oneOf, oneOf_async, ...attr }))]
    : [attr, ...others.map((other) => ({ ...attr, ...other, ...(written.uiType && { uiType: written.uiType }) }))];
  for (const option of limitedOptions.filter((one) => isSet(written, one))) {
    const [, , advice] = uses.find(([options, reads]) => options.includes(option) && !variants.some(reads)) ?? [];
    if (advice) yield idle(option, `It is not meant for uiType "${uiTypeOf(attr)}".`, advice);
  }
}
