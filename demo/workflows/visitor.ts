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

const changes = (v: Values, name: string): boolean => name in (v.various as { diff: Values }).diff;

const decision: Step = {
  notify: { added: 'moderation_needed.html' },
  remind_after_days: [3, 7],
  reject_reason: 'required',
  return_to: 'visitor-correct',
};

export const sendActivationLink = actions.sendWelcome();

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
    action_post: actions.sendValidationEmail('confirm-address.html', { step: 'visitor-confirm', minutes: 24 * 60 }),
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
      added: '<b>Your address is confirmed.</b> We have asked your sponsor.',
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
      added: '<b>Thank you.</b> The request now goes to a moderator.',
      accepted: '<b>The account {{ resp.login }} is open.</b> {{ v.givenName }} gets a mail.',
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
  '<b>Your address is confirmed.</b> We have asked your sponsor.':
    '<b>Votre adresse est confirmée.</b> Nous avons écrit à votre personne référente.',
  'I sponsor this visitor': 'J’accueille cette personne',
  'Visitor account request': 'Demande de compte visiteur',
  '<b>Thank you.</b> The request now goes to a moderator.': '<b>Merci.</b> La demande passe maintenant en modération.',
  '<b>The account {{ resp.login }} is open.</b> {{ v.givenName }} gets a mail.':
    '<b>Le compte {{ resp.login }} est ouvert.</b> {{ v.givenName }} reçoit un courriel.',
  'Correct your request': 'Corriger votre demande',
  'Send the correction': 'Envoyer la correction',
};
