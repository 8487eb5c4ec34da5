import { acls, cases, start } from './testing/findings.ts';

const text = { uiType: 'section', description: 'Read this.' };
const radio = { attrs: { kind: { uiType: 'radio' } } };

cases('attrs', {
  'a warning can be marked as intended': [{ a: start({ ...radio, check_ignore: ['missing-option:kind'] }) }],
  'attrs_override may give what is missing': [
    { a: start({ ...radio, attrs_override: () => ({}) }) },
    'note missing-option steps.a.attrs.kind.uiType',
  ],
  'pages need a tab, and a review does not': [
    {
      a: start({ tabs_as_pages: true, attrs: { s: { uiType: 'section', properties: { b: {} } } } }),
      b: start({ tabs_as_pages: true, attrs: { t: { properties: { b: {} } } } }),
      c: start({ labels: { review: 'Check <your-answers>' }, attrs: { b: {} } }),
    },
    'warning idle-option steps.a.tabs_as_pages',
  ],
  'the heading of the review is no template': [
    { a: start({ labels: { review: 'Is it right, {{ v.b }}?' }, attrs: { b: {} } }) },
    'warning not-a-template steps.a.labels.review',
  ],
  'a static text with the name of a value': [
    {
      a: start({ attrs: { sn: text, reason: text, intro: text, mail: { ...text, properties: {} } } }),
      b: start({ attrs: { reason: {}, intro: text } }),
    },
    'warning section-as-value steps.a.attrs.sn',
    'warning section-as-value steps.a.attrs.reason',
    /a value at "b"/,
  ],
  'the values of sections and checkboxes can be lost, and a static text has none': [
    {
      a: start({
        attrs: {
          intro: text,
          s: { uiType: 'section', properties: { reason: {}, days: { uiType: 'checkboxes', oneOf: [{ const: 1 }] } } },
        },
        next: 'b',
      }),
      b: { acls },
    },
    'warning dropped-value steps.b.attrs.reason',
    'warning dropped-value steps.b.attrs.days',
  ],
});
