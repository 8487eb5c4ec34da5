// Between them, these examples and those of layout.ts and stored-values.ts use every uiType.
import { BASE_PATH, type Example } from './example.ts';

export const fields: Example[] = [
  {
    id: 'text',
    title: 'Text and numbers',
    summary: 'Each uiType reads what people really type: try 12,5 for the hours.',
    attrs: `{
  login: {
    title: 'Login',
    uiType: 'text',
    description: 'Small letters and digits. Start with a letter.',
    allowedChars: '[a-z0-9]',
    pattern: '[a-z].*',
    minlength: 3,
    maxlength: 12,
  },
  mail: { title: 'Email address', uiType: 'email' },
  labeledURI: { title: 'Web page', uiType: 'url', optional: true },
  card: {
    title: 'Library card',
    uiType: 'digits',
    labels: { tooltip: 'The number under the bar code.' },
  },
  seats: { title: 'Seats', uiType: 'integer', min: 1, max: 40 },
  hours: { title: 'Hours a week', uiType: 'number', max: 35 },
  note: {
    title: 'Anything else?',
    uiType: 'textarea',
    optional: true,
    maxlength: 200,
    uiOptions: { rows: 3, show_count: true },
  },
}`,
    labels: `{ title: 'Book a workroom' }`,
  },
  {
    id: 'choices',
    title: 'Choices',
    summary: 'Radio buttons, a grouped list, a search and boxes to tick.',
    attrs: `{
  level: {
    title: 'Level',
    uiType: 'radio',
    oneOf: [
      { const: 1, title: 'Beginner' },
      { const: 2, title: 'Advanced' },
    ],
  },
  department: {
    title: 'Department',
    uiType: 'select',
    oneOf: [
      { header: 'Humanities', const: 'law', title: 'Law' },
      { const: 'history', title: 'History' },
      { header: 'Sciences', const: 'physics', title: 'Physics' },
      { const: 'biology', title: 'Biology' },
    ],
  },
  // In a config, oneOf_async searches on the server.
  campus: {
    title: 'Campus',
    uiType: 'autocomplete',
    oneOf: [
      { const: 'old', title: 'Old Town' },
      { const: 'river', title: 'Riverside' },
      { const: 'hill', title: 'Observatory Hill' },
    ],
  },
  days: {
    title: 'Days that suit you',
    uiType: 'checkboxes',
    maxlength: 2,
    description: 'Choose one or two.',
    oneOf: [
      { const: 'mon', title: 'Monday' },
      { const: 'wed', title: 'Wednesday' },
      { const: 'fri', title: 'Friday' },
    ],
  },
  charter: {
    uiType: 'checkbox',
    description: 'I accept the IT charter',
  },
}`,
    labels: `{ title: 'Join a course' }`,
  },
  {
    id: 'dates',
    title: 'Dates',
    summary: 'Days and instants, with bounds that count from today.',
    attrs: `{
  birthDay: {
    title: 'Date of birth',
    uiType: 'dateThreeInputs',
    minDate: '-120SY',
    maxDate: '-16Y',
  },
  startDate: {
    title: 'First day',
    uiType: 'date',
    minDate: '+0D',
    uiOptions: { date_todayButton: true },
  },
  endDate: {
    title: 'Last day',
    uiType: 'date',
    default: '+30D',
    maxDate: '+1EY', // The end of next year
  },
  arrival: { title: 'Arrival', uiType: 'datetime', optional: true },
}`,
    labels: `{ title: 'Plan your stay' }`,
  },
  {
    id: 'bounds',
    title: 'Bounds between fields',
    summary: 'The last day follows the first, and the children are among the guests.',
    attrs: `{
  startDate: {
    title: 'First day',
    uiType: 'date',
    default: '+7D',
    uiOptions: { width: '1/2' },
  },
  endDate: {
    title: 'Last day',
    uiType: 'date',
    minDate: { attr: 'startDate' },
    maxDate: { attr: 'startDate', offset: '+1Y' },
    uiOptions: { width: '1/2' },
  },
  guests: { title: 'Guests', uiType: 'integer', min: 1, default: 3 },
  children: {
    title: 'How many are children?',
    description: 'At least one guest must be an adult.',
    uiType: 'integer',
    min: 0,
    max: { attr: 'guests', offset: -1 },
  },
}`,
    labels: `{ title: 'Plan your stay' }`,
  },
  {
    id: 'contact',
    title: 'Phones and addresses',
    summary: 'Type a number any way you like, and see what the server keeps.',
    attrs: `{
  telephoneNumber: {
    title: 'Phone',
    uiType: 'phone',
    format: 'phone', // Stored in international form
    default: '01.99.00.12.34',
  },
  mobile: {
    title: 'Mobile',
    uiType: 'frenchMobilePhone',
    optional: true,
  },
  homePostalAddress: {
    title: 'Home address',
    uiType: 'postalAddress',
  },
  siret: { title: 'SIRET of your employer', uiType: 'siret' },
  postalCode: {
    title: 'Postcode of your employer',
    uiType: 'frenchPostalCode',
  },
}`,
    labels: `{ title: 'Contact details' }`,
  },
  {
    id: 'country',
    title: 'Other countries',
    summary: 'The same digits are a French mobile and a Swiss one. The Options tab sets the site’s country.',
    attrs: `{
  mobile: {
    title: 'Mobile',
    format: 'phone',
    default: '079 123 45 67',
  },
  swissMobile: {
    title: 'Mobile in Switzerland',
    format: 'phone',
    country: 'CH',
    default: '079 123 45 67',
  },
  homePostalAddress: {
    title: 'Home address',
    uiType: 'postalAddress',
    country: 'CH',
  },
}`,
    labels: `{ title: 'Contact details' }`,
    options: `{ country: 'FR' }`,
  },
  {
    id: 'passwords',
    title: 'Passwords',
    summary: 'A new password is asked twice, and its strength shows as you type.',
    attrs: `{
  current: { title: 'Current password', uiType: 'password' },
  userPassword: {
    title: 'New password',
    uiType: 'newPassword',
    minlength: 12,
  },
}`,
    labels: `{ title: 'Change your password' }`,
  },
  {
    id: 'files',
    title: 'Files and photos',
    summary: 'Drop a picture and frame it. Nothing leaves your browser.',
    attrs: `{
  jpegPhoto: {
    title: 'Photo',
    uiType: 'photoUpload',
    width: 400,
    ratio: 1,
  },
  badge: {
    title: 'Badge photo',
    uiType: 'cameraSnapshot',
    optional: true,
  },
  contract: {
    title: 'Signed contract',
    uiType: 'fileUpload',
    acceptedMimeTypes: ['application/pdf'],
    maxlength: 5_000_000, // Bytes
  },
}`,
    labels: `{ title: 'Your documents' }`,
  },
  {
    id: 'lists',
    title: 'Lists and rows',
    summary: 'A list of any field, or rows with columns of their own.',
    attrs: `{
  otherMails: {
    title: 'Other addresses',
    uiType: 'array',
    optional: true,
    maxlength: 3,
    items: { uiType: 'email' },
    uiOptions: { orderable: true },
  },
  guests: {
    title: 'Guests',
    items: {
      title: 'Guest',
      properties: {
        name: { title: 'Full name' },
        mail: { title: 'Email address', uiType: 'email' },
      },
    },
    uiOptions: { object_items_export_csv: true },
  },
}`,
    values: `{
  otherMails: ['ada@example.org', 'a.sample@example.org'],
  guests: [{ name: 'Tom Sample', mail: 'tom@example.org' }],
}`,
    labels: `{ title: 'Invite your guests' }`,
  },
  {
    id: 'tabs',
    title: 'Tabs and frames',
    summary: 'Tabs group the fields. The values stay flat.',
    attrs: `{
  identity: {
    title: 'About you',
    uiType: 'tab',
    properties: {
      givenName: { title: 'Given name' },
      sn: { title: 'Family name' },
    },
  },
  rules: {
    title: 'IT charter',
    uiType: 'tab',
    properties: {
      page: {
        title: 'Please read this',
        uiType: 'iframe',
        default: '${BASE_PATH}charter.html',
      },
      charter: {
        uiType: 'checkbox',
        description: 'I accept the IT charter',
      },
    },
  },
}`,
    labels: `{ title: 'Activate your account' }`,
  },
];
