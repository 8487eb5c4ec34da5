// Attrs that start, each with one mistake.
import { choice, patch, when } from './forms.ts';

const entry = 'then.merge_patch_parent_properties';
const rows = (properties) => ({ items: { properties } });
const tab = (properties) => ({ properties });
const section = (properties) => ({ uiType: 'section', properties });
const oneOf = [choice('x'), choice('y')];
const day = { uiType: 'date' };

/** Attrs, then the rule and the path of their one warning, and its words. */
export const slips = [
  [{ a: { uiType: 'photo' } }, 'unknown-uitype a.uiType', /mean "photoUpload"/],
  [{ a: { uiType: 'tabs', properties: { b: {} } } }, 'unknown-uitype a.uiType', /properties are not shown/],
  [{ a: { uiType: 'sections' } }, 'unknown-uitype a.uiType', /mean "section"/],
  [{ a: { pattern: '/^a$/' } }, 'slashed-pattern a.pattern', /Write "\^a\$"/],
  [{ a: when({ pattern: '/^a$/' }, { b: {} }) }, 'slashed-pattern a.if.pattern', /slashes/],
  [{ s: { ...section({ b: {} }), readOnly: true }, t: tab({ b: {} }) }, 'mixed-lock s.properties.b', /read-only here/],

  [{ t: tab({ a: {} }), u: tab({ a: {} }) }, 'duplicate-name u.properties.a', /also declared at attrs.t.properties.a/],
  [{ a: tab({ a: {} }) }, 'duplicate-name a.properties.a', /one is lost/],
  [{ a: tab({ a: when('truthy', { t: tab({ b: {} }) }) }) }, 'duplicate-name a.properties.a', /one is lost/],
  [{ a: {}, s: section({ a: {} }) }, 'duplicate-name s.properties.a', /one is lost/],
  [{ a: when('truthy', { b: {}, t: tab({ b: {} }) }) }, `duplicate-name a.${entry}.t.properties.b`, /one is lost/],
  [{ t: tab({ b: {} }), a: when('truthy', { t: day }) }, `duplicate-name a.${entry}.t`, /both a field and a tab/],
  [{ a: { oneOf: [choice(1), choice(2), choice('1')] } }, 'duplicate-choice a.oneOf.2.const', /index 0 has/],

  [{ a: { ...day, minDate: '2027-02-01', maxDate: '2027-01-01' } }, 'no-valid-value a.minDate', /after maxDate/],
  [{ a: { ...day, minDate: '-16Y', maxDate: '-120Y' } }, 'no-valid-value a.minDate', /after maxDate/],
  [{ a: { ...day, minDate: '+0D', maxDate: '2020-01-01' } }, 'no-valid-value a.minDate', /after maxDate/],
  [
    { b: { minlength: 5 }, a: when('truthy', { b: { maxlength: 4 } }) },
    `no-valid-value a.${entry}.b.maxlength`,
    /above/,
  ],
  [{ a: { oneOf: [] } }, 'no-valid-value a.oneOf', /no choice/],
  [{ a: { uiType: 'checkboxes', oneOf, minlength: 3 } }, 'no-valid-value a.minlength', /number of choices/],

  ...['radio', 'select', 'autocomplete', 'checkboxes'].map((uiType) => [
    { a: { uiType } },
    'missing-option a.uiType',
    /Add oneOf/,
  ]),
  [{ a: rows({ b: { uiType: 'radio' } }) }, 'missing-option a.items.properties.b.uiType', /Add oneOf/],
  [{ a: { uiType: 'array', properties: { b: {} } } }, 'missing-option a.properties', /items: \{ properties \}/],
  [{ a: { uiType: 'tab' } }, 'missing-option a.uiType', /empty/],
  [{ a: { if: 'truthy' } }, 'missing-option a.if', /without "then"/],
  [{ a: { uiOptions: { show_count: true } } }, 'missing-option a.uiOptions.show_count', /Add maxlength/],

  [{ a: { uiType: 'checkbox', oneOf } }, 'idle-option a.oneOf', /"checkboxes"/],
  [{ a: { minDate: '+0D' } }, 'idle-option a.minDate', /uiType: "date"/],
  [{ a: { ...day, max: 3 } }, 'idle-option a.max', /minDate and maxDate/],
  [{ a: { ratio: 1 } }, 'idle-option a.ratio', /"photoUpload"/],
  [{ a: { width: 200 } }, 'idle-option a.width', /uiOptions.width/],
  [{ a: { acceptedMimeTypes: ['image/*'] } }, 'idle-option a.acceptedMimeTypes', /"fileUpload"/],
  [{ a: { uiOptions: { rows: 3 } } }, 'idle-option a.uiOptions.rows', /"textarea"/],
  [{ a: { uiType: 'text', properties: { b: {} } } }, 'idle-option a.properties', /tab or a section/],
  [{ a: { uiType: 'email', country: 'CH' } }, 'idle-option a.country', /phone or a postalAddress/],
  [{ a: { uiType: 'checkboxes', oneOf, max: 1 } }, 'idle-option a.max', /count the ticked boxes/],
  [{ a: { uiType: 'section', default: 'x' } }, 'idle-option a.default', /section has no value/],
  [{ a: { ...section({ b: {} }), optional: true } }, 'idle-option a.optional', /on the attrs inside/],
  [{ a: { ...tab({ b: {} }), toUserOnly: true } }, 'idle-option a.toUserOnly', /tab has no value/],

  [{ a: { oneOf: [{ const: 1, titel: 'A' }] } }, 'wrong-option a.oneOf.0.titel', /mean "title"/],
  [{ a: { oneOf: [{ const: 1, title: 2 }] } }, 'wrong-option a.oneOf.0.title', /a text/],
  [{ a: { translations: { fr: { A: 1 } } } }, 'wrong-option a.translations.fr', /by source text/],
  [
    { a: { if: 'truthy', then: { ...patch({ b: {} }), merge_patch_options: { ignore: ['b'] } } } },
    'wrong-option a.then.merge_patch_options.ignore',
    /newRootProperties/,
  ],
  [{ a: { format: 'date-time' } }, 'wrong-option a.format', /uiType: "datetime"/],
  [
    { b: { ...day, readOnly: true, default: '+0D' }, a: { ...day, maxDate: { attr: 'b' } } },
    'wrong-option a.maxDate',
    /only shown/,
  ],
  [{ a: { oneOf, default: 'z' } }, 'wrong-option a.default', /not among the choices/],
  [{ a: { oneOf, ...when({ value: 'z' }, { b: {} }) } }, 'wrong-option a.if.value', /never holds/],
  [{ a: { ...day, ...when({ min: 18 }, { b: {} }) } }, 'wrong-option a.if.min', /holds no number/],
  [{ a: { uiType: 'phone', country: 'UK' } }, 'wrong-option a.country', /mean "GB"/],
  [{ a: { uiType: 'phone', country: 'QQ' } }, 'wrong-option a.country', /ISO 3166/],
  [{ a: { uiType: 'section', titel: 'A' } }, 'wrong-option a.titel', /mean "title"/],
  [{ a: { uiType: 'checkboxes', oneOf, uiOptions: { width: '50%' } } }, 'wrong-option a.uiOptions.width', /"1\/2"/],
  [
    { a: when('truthy', { b: { uiOptions: { show_cuont: true } } }) },
    `wrong-option a.${entry}.b.uiOptions.show_cuont`,
    /mean/,
  ],
  [{ a: rows({ b: section({ c: {} }) }) }, 'wrong-option a.items.properties.b.uiType', /cannot hold a section/],
  [{ a: rows({ b: tab({ c: {} }) }) }, 'wrong-option a.items.properties.b.properties', /cannot hold a tab/],
];
