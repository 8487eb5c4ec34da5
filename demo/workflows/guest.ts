// A guest asks for an account. A moderator approves the request, returns it for correction, or rejects it.
// The guest then chooses a password, at one of the `passwordSteps()` of comptex.config.ts.
import { acl, actions, type Attrs, type Step } from 'comptex';
import { preset } from 'comptex/model';
import { privilegedGroups } from '../directory.ts';

const attrs: Attrs = {
  givenName: preset.givenName,
  sn: preset.sn,
  mail: { ...preset.mail, description: 'The answer goes to this address.' },
  departmentNumber: {
    title: 'Host department',
    oneOf: [
      { const: 'history', title: 'History' },
      { const: 'law', title: 'Law' },
      { const: 'physics', title: 'Physics' },
    ],
  },
  employeeType: {
    title: 'Reason for the visit',
    uiType: 'radio',
    oneOf: [
      { const: 'research', title: 'Research', merge_patch_parent_properties: { o: { title: 'Home institution' } } },
      { const: 'teaching', title: 'Teaching' },
      {
        const: 'other',
        title: 'Something else',
        merge_patch_parent_properties: {
          reason: { title: 'Details of the visit', uiType: 'textarea', maxlength: 500, uiOptions: { rows: 3 } },
        },
      },
    ],
  },
  lastDay: {
    ...preset.lastDay,
    title: 'Last day of the visit',
    description: 'At most one year from today. By default, 30 days after the approval.',
    maxDate: '+1Y',
    optional: true,
  },
};

export const guest: Step = {
  initialStep: true,
  labels: {
    title: 'Ask for a guest account',
    description: 'A guest account gives you Wi-Fi and the library while you visit us.',
    okButton: 'Ask for an account',
  },
  attrs: { ...attrs, charter: { uiType: 'checkbox', description: 'I accept the rules for using the network.' } },
  next: 'moderate',
  status_link: true,
};

export const moderate: Step = {
  labels: {
    title: 'Guest account request',
    description: 'Check the details, and correct them if need be. The guest is told of your decision.',
    okButton: 'Approve',
    cancelButton: 'Reject',
    added: '<b>Thank you, {{ v.givenName }}.</b> A moderator will look at your request. We will write to {{ v.mail }}.',
    accepted:
      '<b v-if="resp.existingAccount">The existing account is updated.</b><b v-else>The account is created.</b> ' +
      'Its login is <b>{{ resp.login }}</b>, and its owner gets a mail.',
  },
  acls: [acl.ldapGroup('moderators')],
  // `duplicate` shows the accounts that the guest may have already, and `createCompte` updates the chosen one.
  attrs: { ...attrs, duplicate: preset.duplicate },
  exclude_groups: privilegedGroups,
  action_post: actions.chain([
    actions.endAfter('lastDay', { otherwise: '+30D' }),
    actions.createCompte,
    actions.sendWelcome(),
  ]),
  notify: { added: 'moderation_needed.html' },
  notify_applicant: { added: 'request_received.html', expired: 'request_expired.html' },
  reject_reason: 'optional',
  return_to: 'correct',
  remind_after_days: [3, 10],
  // It is only for the moderator to read.
  check_ignore: ['unused-value:reason'],
};

/** Opens only by the link that the guest is mailed, and leads back to `moderate`. */
export const correct: Step = {
  labels: { title: 'Correct your request', okButton: 'Send again' },
  attrs,
  remind_after_days: 3,
  status_link: true,
};
