// One example for each kind of condition.
import type { Example } from './example.ts';

export const conditions: Example[] = [
  {
    id: 'by-choice',
    title: 'By choice',
    summary: 'A choice adds fields, which can have conditions too. A branch that you leave is not kept.',
    attrs: `{
  kind: {
    title: 'You are',
    oneOf: [
      {
        const: 'student',
        title: 'A student',
        merge_patch_parent_properties: {
          card: { title: 'Student number', uiType: 'digits' },
        },
      },
      {
        const: 'teacher',
        title: 'A teacher',
        merge_patch_parent_properties: {
          paid: {
            uiType: 'checkbox',
            description: 'Another employer pays me',
            optional: true,
            if: 'truthy',
            then: {
              merge_patch_parent_properties: {
                o: { title: 'Employer' },
              },
            },
          },
        },
      },
    ],
  },
}`,
    labels: `{ title: 'Who are you?' }`,
  },
  {
    id: 'if-filled',
    title: 'If filled, if empty',
    summary: 'Tick the box for one more field. Give an address, and the phone is no longer required.',
    attrs: `{
  parking: {
    uiType: 'checkbox',
    description: 'I need a parking space',
    optional: true,
    if: 'truthy',
    then: {
      merge_patch_parent_properties: {
        plate: { title: 'Number plate' },
      },
    },
  },
  mail: {
    title: 'Email address',
    uiType: 'email',
    optional: true,
    if: 'falsy',
    then: {
      // A patch can also change a field that is there.
      merge_patch_parent_properties: {
        mobile: { optional: false },
      },
    },
  },
  mobile: { title: 'Mobile', uiType: 'phone', optional: true },
}`,
    labels: `{ title: 'Plan your stay' }`,
  },
  {
    id: 'if-value',
    title: 'If equal',
    summary: 'Type 0, and the form asks how to reach you instead.',
    attrs: `{
  days: {
    title: 'Days on campus each week',
    uiType: 'integer',
    min: 0,
    max: 7,
    if: { value: 0 },
    then: {
      merge_patch_parent_properties: {
        mobile: { title: 'Mobile', uiType: 'phone' },
      },
    },
  },
}`,
    labels: `{ title: 'Plan your stay' }`,
  },
  {
    id: 'if-check',
    title: 'If a check passes',
    summary: 'Ask for 20 seats or more, or give an address at example.org.',
    attrs: `{
  seats: {
    title: 'Seats',
    uiType: 'integer',
    if: { min: 20 }, // Or max, minDate, maxDate
    then: {
      merge_patch_parent_properties: {
        steward: { title: 'Who is in charge of safety?' },
      },
    },
  },
  mail: {
    title: 'Email address',
    uiType: 'email',
    if: { pattern: '.+@example[.]org' },
    then: {
      merge_patch_parent_properties: {
        department: { title: 'Department' },
      },
    },
  },
}`,
    labels: `{ title: 'Book a workroom' }`,
  },
  {
    id: 'if-modified',
    title: 'If modified',
    summary: 'Change the stored name, and the form asks why.',
    attrs: `{
  sn: {
    title: 'Family name',
    if: 'modified', // From the one in the Values tab
    then: {
      merge_patch_parent_properties: {
        reason: { title: 'Why the change?', uiType: 'textarea' },
      },
    },
  },
  givenName: { title: 'Given name' },
}`,
    values: `{
  sn: 'Sample',
  givenName: 'Ada',
}`,
    labels: `{ title: 'Your profile' }`,
  },
  {
    id: 'change-only',
    title: 'Change, never add',
    summary: 'A long stay moves the last day’s limit, but only where another answer asks for that day.',
    attrs: `{
  limited: {
    uiType: 'checkbox',
    description: 'I know when I leave',
    optional: true,
    default: true,
    if: 'truthy',
    then: {
      merge_patch_parent_properties: {
        endDate: {
          title: 'Last day',
          uiType: 'date',
          default: '+30D',
          maxDate: '+30D',
        },
      },
    },
  },
  long: {
    uiType: 'checkbox',
    description: 'It is a long stay',
    optional: true,
    if: 'truthy',
    then: {
      merge_patch_parent_properties: {
        endDate: { default: '+1Y', maxDate: '+1Y' },
      },
      // Or { ignore: ['endDate'] }, for some names only.
      merge_patch_options: { newRootProperties: 'ignore' },
    },
  },
}`,
    labels: `{ title: 'Plan your stay' }`,
  },
  {
    id: 'by-item',
    title: 'By list item',
    summary: 'Each item of a list switches on its own choice.',
    attrs: `{
  services: {
    title: 'Services',
    items: {},
    default: ['wifi'],
    oneOf: [
      {
        const: 'wifi',
        title: 'Wi-Fi',
        merge_patch_parent_properties: {
          devices: { title: 'Devices', uiType: 'integer', min: 1 },
        },
      },
      { const: 'library', title: 'The library' },
      {
        const: 'parking',
        title: 'Parking',
        merge_patch_parent_properties: {
          plate: { title: 'Number plate' },
        },
      },
    ],
  },
}`,
    labels: `{ title: 'What do you need?' }`,
  },
  {
    id: 'in-rows',
    title: 'Inside rows',
    summary: 'Each row has its own conditions: only a guest who drives is asked for a plate.',
    attrs: `{
  guests: {
    title: 'Guests',
    items: {
      title: 'Guest',
      properties: {
        name: { title: 'Full name' },
        parking: {
          uiType: 'checkbox',
          description: 'Comes by car',
          optional: true,
          if: 'truthy',
          then: {
            merge_patch_parent_properties: {
              plate: { title: 'Number plate' },
            },
          },
        },
      },
    },
  },
}`,
    values: `{
  guests: [
    { name: 'Ada Sample', parking: true, plate: 'AA-000-AA' },
    { name: 'Tom Sample' },
  ],
}`,
    labels: `{ title: 'Invite your guests' }`,
  },
];
