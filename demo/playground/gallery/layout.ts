// Examples of how a long form is laid out.
import type { Example } from './example.ts';

export const layout: Example[] = [
  {
    id: 'sections',
    title: 'Sections and widths',
    summary: 'Neighbours share a row. Make the form narrow, and they stack.',
    attrs: `{
  identity: {
    title: 'About you',
    uiType: 'section',
    properties: {
      givenName: {
        title: 'Given name',
        uiOptions: { width: '1/2' },
      },
      sn: {
        title: 'Family name',
        uiOptions: { width: '1/2' },
      },
    },
  },
  work: {
    title: 'Where you work',
    uiType: 'section',
    properties: {
      building: {
        title: 'Building',
        uiOptions: { width: '2/3' },
      },
      room: {
        title: 'Room',
        uiOptions: { width: '1/3' },
      },
    },
  },
  // Without properties, a section is only text.
  afterwards: {
    title: 'What happens next',
    uiType: 'section',
    description: 'Your badge is ready in two working days.',
  },
}`,
    labels: `{ title: 'Ask for a badge' }`,
  },
  {
    id: 'pages',
    title: 'Pages and review',
    summary: 'Each tab is a page, as the Options tab asks. The label “review” adds a last look.',
    attrs: `{
  identity: {
    title: 'About you',
    properties: {
      displayName: { title: 'Full name' },
      mail: { title: 'Email address', uiType: 'email' },
    },
  },
  stay: {
    title: 'Your stay',
    properties: {
      startDate: { title: 'First day', uiType: 'date' },
      reason: {
        title: 'Reason for your visit',
        uiType: 'textarea',
        maxlength: 200,
        uiOptions: { show_count: true },
      },
    },
  },
}`,
    labels: `{
  title: 'Ask for a guest account',
  review: 'Check your answers',
  okButton: 'Send my request',
}`,
    options: `{ tabs_as_pages: true }`,
  },
];
