// A visitor asks for an account and confirms their address. Their sponsor vouches for them, a moderator approves,
// and the visitor gets a link to choose a password.
import {
  acl,
  actions,
  actions_pre,
  filters,
  sources,
  type Attrs,
  type AttrsOverride,
  type Step,
  type Values,
} from 'comptex';
import { preset } from 'comptex/model';
import { privilegedGroups } from '../directory.ts';
import { moderate } from './guest.ts';

export const identity = { givenName: preset.givenName, sn: preset.sn, birthDay: preset.birthDay } satisfies Attrs;

export const stay = {
  mail: preset.mail,
  sponsor: {
    title: 'Sponsor',
    description: 'The member of staff who hosts the visit.',
    oneOf_async: sources.people({ group: 'staff' }),
  },
  endDate: {
    title: 'End of the account',
    description: 'The first day without access.',
    uiType: 'date',
    minDate: '+1D',
    maxDate: '+1Y',
  },
} satisfies Attrs;

/** Once the address is confirmed and the sponsor asked, only a correction can name another sponsor. */
const settled = {
  ...identity,
  mail: { ...stay.mail, readOnly: true },
  sponsor: { ...stay.sponsor, readOnly: true },
  endDate: stay.endDate,
  // From an invitation.
  preferredLanguage: { hidden: true },
} satisfies Attrs;

const staff = acl.ldapGroup('staff');

/** The member of staff whom the request names. */
const namedSponsor = acl.define({
  scopedBy: ['sponsor'],
  moderatorsOf: async (v, people) =>
    filters.and([people.idFilter(String(v.sponsor ?? '')), await staff.v_to_moderators_ldap_filter(v, people)]),
  valuesOf: async (user, people) =>
    Boolean(await staff.loggedUser_to_mongo_filter(user, people)) && [{ sponsor: user.id }],
});

/** Set when the sponsor typed the details (in invite.ts). Nobody has then confirmed the guest's address. */
const authorOf = (v: Values): { mail?: string } | undefined => (v.various as { author?: { mail?: string } })?.author;

/** Set when the sponsor sent the guest a link to type them. */
const inviterOf = (v: Values): { mail?: string } | undefined => (v.various as { inviter?: { mail?: string } })?.inviter;

/** Only the invitation's form has `filledBy`. A guest is not told what the directory holds. */
const toModerator =
  '<b>Thank you.</b> <template v-if="v.filledBy">This person may have an account already.</template> ' +
  'The request now goes to a moderator. If it is approved, the login is sent by email.';

const changes = (v: Values, name: string): boolean => name in (v.various as { diff: Values }).diff;

const decision: Step = {
  notify: { added: 'moderation_needed.html' },
  remind_after_days: [3, 7],
  reject_reason: 'required',
  return_to: 'visitor-correct',
};

export const steps: Record<string, Step> = {
  visitor: {
    initialStep: true,
    labels: {
      title: 'Ask for a visitor account',
      description_in_list: 'For a stay of up to a year, with a member of staff as your sponsor.',
      description: 'You confirm your address, your sponsor and a moderator agree, and you choose a password.',
      okButton: 'Continue',
    },
    attrs: { ...identity, ...stay },
    // Anyone can make this step send a mail, so a script must work for each submit, and gets few.
    challenge: true,
    submits_per_hour: 20,
    action_post: actions.sendValidationEmail('validation.html', { step: 'visitor-confirm', minutes: 24 * 60 }),
    next: 'visitor-confirm',
  },

  'visitor-confirm': {
    labels: {
      title: 'Confirm your request',
      added: '<b>Check your email.</b> Follow the link that we sent to {{ v.mail }} within a day.',
      okButton: 'Confirm and send',
    },
    action_pre: actions_pre.requireLink,
    attrs: settled,
    status_link: true,
    next: 'visitor-sponsor',
  },

  'visitor-sponsor': {
    ...decision,
    labels: {
      title: 'A visitor asks for a sponsor',
      description:
        'Vouch only for someone who is expected. You can change the end date. After five days, a manager can answer for the sponsor.',
      // It follows a correction too.
      added: '<b>Your request is sent.</b> We have asked your sponsor.',
      awaited: 'Your sponsor',
      done: 'Sponsorship given',
      okButton: 'I sponsor this visitor',
      cancelButton: 'Reject',
    },
    acls: [namedSponsor],
    escalate: { after_days: 5, acls: [acl.ldapGroup('managers')] },
    attrs: { ...settled, birthDay: { hidden: true } },
    notify_applicant: { added: 'request_received.html', expired: 'request_expired.html' },
    next: 'visitor-approve',
  },

  'visitor-approve': {
    ...decision,
    labels: {
      title: 'Visitor account request',
      added: toModerator,
      accepted: moderate.labels?.accepted,
      okButton: 'Approve',
      cancelButton: 'Reject',
    },
    acls: [acl.ldapGroup('moderators'), acl.ldapGroup('managers')],
    // A manager who has answered for the sponsor cannot approve too.
    different_person: true,
    // A merge can change an account's address.
    exclude_groups: privilegedGroups,
    notify_applicant: { to: (v) => (authorOf(v) ?? v).mail as string | undefined, expired: 'request_expired.html' },
    attrs: { ...settled, duplicate: preset.duplicate },
    action_post: actions.chain([actions.createCompte, actions.sendWelcome()]),
    action_rejected: actions.if_v(
      inviterOf,
      actions.sendMail('invitation-rejected.html', { to: (v) => inviterOf(v)?.mail }),
    ),
  },

  'visitor-correct': {
    labels: { title: 'Correct your request', okButton: 'Send the correction' },
    attrs: { ...settled, sponsor: stay.sponsor },
    // A sponsor corrects what they typed, and stays the sponsor.
    attrs_override: (_req, { v }): AttrsOverride =>
      authorOf(v) ? { mail: { readOnly: null }, sponsor: { readOnly: true } } : {},
    // The sponsor has agreed to one stay, and to no other.
    next_after_correction: (v) =>
      !authorOf(v) && (changes(v, 'sponsor') || changes(v, 'endDate')) ? 'visitor-sponsor' : null,
    remind_after_days: 3,
    status_link: true,
  },
};

export const french: Record<string, string> = {
  Sponsor: 'Personne référente',
  'The member of staff who hosts the visit.': 'Le membre du personnel qui assure l’accueil.',
  'End of the account': 'Fin du compte',
  'The first day without access.': 'Le premier jour sans accès.',
  'Ask for a visitor account': 'Demander un compte visiteur',
  'For a stay of up to a year, with a member of staff as your sponsor.':
    'Pour un séjour d’un an au plus, avec un membre du personnel comme personne référente.',
  'You confirm your address, your sponsor and a moderator agree, and you choose a password.':
    'Vous confirmez votre adresse, votre personne référente et la modération donnent leur accord, puis vous choisissez un mot de passe.',
  Continue: 'Continuer',
  'Confirm your request': 'Confirmer votre demande',
  '<b>Check your email.</b> Follow the link that we sent to {{ v.mail }} within a day.':
    '<b>Consultez vos courriels.</b> Suivez sous 24 heures le lien envoyé à {{ v.mail }}.',
  'Confirm and send': 'Confirmer et envoyer',
  'A visitor asks for a sponsor': 'Un visiteur demande l’accord de sa personne référente',
  'Vouch only for someone who is expected. You can change the end date. After five days, a manager can answer for the sponsor.':
    'N’acceptez que si cette personne est attendue. Vous pouvez changer la date de fin. Après cinq jours, un gestionnaire peut répondre pour la personne référente.',
  'Your sponsor': 'Votre personne référente',
  'Sponsorship given': 'Accord de la personne référente',
  '<b>Your request is sent.</b> We have asked your sponsor.':
    '<b>Votre demande est envoyée.</b> Nous avons écrit à votre personne référente.',
  'I sponsor this visitor': 'J’accueille cette personne',
  'Visitor account request': 'Demande de compte visiteur',
  [toModerator]:
    '<b>Merci.</b> <template v-if="v.filledBy">Cette personne a peut-être déjà un compte.</template> ' +
    'La demande va être examinée. Si elle est acceptée, l’identifiant sera envoyé par courriel.',
  'Correct your request': 'Corriger votre demande',
  'Send the correction': 'Envoyer la correction',
};
