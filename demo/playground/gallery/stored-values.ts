// Examples that start from stored values.
import type { Example } from './example.ts';

export const storedValues: Example[] = [
  {
    id: 'locks',
    title: 'Who sets a value',
    summary: 'Compare the form’s v with what the server keeps.',
    attrs: `{
  // Kept, and never sent to the browser
  uid: { hidden: true },
  // Shown and kept, whatever the browser sends
  mail: { title: 'Email address', readOnly: true },
  // Shown, and not kept
  lastLogin: { title: 'Last sign-in', toUserOnly: true },
  // Editable only while nothing is stored
  birthName: { title: 'Birth name', readOnly_ifNotEmpty: true },
  // May stay empty, but cannot be emptied
  mobile: {
    title: 'Mobile',
    uiType: 'phone',
    optional_ifEmpty: true,
  },
}`,
    values: `{
  uid: 'asample',
  mail: 'ada@example.org',
  lastLogin: '2026-06-15',
  mobile: '+262 6 39 98 12 34',
}`,
    labels: `{ title: 'Your profile' }`,
  },
  {
    id: 'templates',
    title: 'Live texts',
    summary: 'Templates follow the values. The Labels tab has one more.',
    attrs: `{
  givenName: { title: 'Given name' },
  nights: {
    title: 'Nights',
    uiType: 'integer',
    min: 1,
    description: '<p v-if="v.nights >= 1">That makes <b>€{{ v.nights * 35 }}</b>.</p>',
    uiOptions: { texts_are_vue_template: true },
  },
}`,
    values: `{ givenName: 'Ada', nights: 3 }`,
    labels: `{
  title: 'Plan your stay',
  description: '<p v-if="v.givenName">Hello, {{ v.givenName }}.</p>',
}`,
  },
  {
    id: 'moderation',
    title: 'A moderator’s view',
    summary: 'With a backend, these fields pick a person and list likely duplicates.',
    attrs: `{
  // The catalog asks to pick this person.
  sponsor: { title: 'Sponsor', uiType: 'queryParamForActionPre' },
  givenName: { title: 'Given name' },
  sn: {
    title: 'Family name',
    labels: { warning: 'Compare it with an identity document.' },
  },
  // There is no directory here, so it finds nobody.
  uid: { title: 'Existing accounts', uiType: 'homonym' },
}`,
    values: `{ sponsor: 'stella', givenName: 'Ada', sn: 'Sample' }`,
    labels: `{ title: 'Approve a guest', okButton: 'Approve' }`,
  },
];
