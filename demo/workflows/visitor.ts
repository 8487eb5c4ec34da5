// A visitor asks for an account and confirms their address. Their sponsor vouches for them, a moderator approves,
// and the visitor gets a link to choose a password (the step `activate`, in password.ts).
import {
  acl,
  actions,
  actions_pre,
  sources,
  type Acl,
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
  endDate: { title: 'End of the account', uiType: 'date', minDate: '+1D', maxDate: '+1Y' },
} satisfies Attrs;

/** Once the address is confirmed and the sponsor asked, nobody changes either. */
const settled = {
  ...identity,
  mail: { ...stay.mail, readOnly: true },
  sponsor: { ...stay.sponsor, readOnly: true },
  endDate: stay.endDate,
} satisfies Attrs;

const namedSponsor: Acl = {
  v_to_moderators_ldap_filter: (v, people) => people.idFilter(String(v.sponsor ?? '')),
  loggedUser_to_ldap_filter: (user, people) => people.attrFilter('sponsor', user.id),
  loggedUser_to_mongo_filter: (user) => ({ 'v.sponsor': user.id }),
};

/** Set when the sponsor typed the details (in invite.ts). Nobody has then confirmed the guest's address. */
const authorOf = (v: Values): { mail?: string } | undefined => (v.various as { author?: { mail?: string } })?.author;

const decision: Step = {
  notify: { added: 'moderation_needed.html' },
  remind_after_days: [3, 7],
  reject_reason: 'required',
  return_to: 'visitor-correct',
};

export const sendActivationLink = actions.sendPasswordLink('activate.html', {
  step: 'activate',
  minutes: 7 * 24 * 60,
  renewAt: 'forgotten-password',
});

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
      title: 'A visitor names you as sponsor',
      description: 'Vouch only for someone whom you expect. You can change the end date.',
      added: '<b>Your address is confirmed.</b> We have asked your sponsor.',
      okButton: 'I sponsor this visitor',
      cancelButton: 'Reject',
    },
    acls: [namedSponsor],
    attrs: { ...settled, birthDay: { hidden: true } },
    notify_applicant: { added: 'request_received.html' },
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
    acls: [acl.ldapGroup('moderators')],
    // A merge can change an account's address.
    exclude_groups: privilegedGroups,
    notify_applicant: { to: (v) => (authorOf(v) ?? v).mail as string | undefined },
    attrs: { ...settled, duplicate: { uiType: 'homonym', title: 'Existing accounts', optional: true } },
    action_post: actions.chain([
      actions.createCompte,
      // Someone who comes back keeps their password.
      actions.if_v((v) => !!v.existingAccount, actions.sendMail('welcome-back.html'), sendActivationLink),
    ]),
  },

  'visitor-correct': {
    labels: { title: 'Correct your request', okButton: 'Send the correction' },
    // The sponsor has agreed to this date, or will choose it.
    attrs: { ...settled, endDate: { ...stay.endDate, readOnly: true } },
    // A sponsor can correct all that they typed.
    attrs_override: (_req, { v }): AttrsOverride =>
      authorOf(v) ? { mail: { readOnly: null }, endDate: { readOnly: null } } : {},
    remind_after_days: 3,
  },
};

export const french: Record<string, string> = {
  Sponsor: 'Personne référente',
  'The member of staff who hosts the visit.': 'Le membre du personnel qui assure l’accueil.',
  'End of the account': 'Fin du compte',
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
  'A visitor names you as sponsor': 'Un visiteur vous désigne comme personne référente',
  'Vouch only for someone whom you expect. You can change the end date.':
    'N’acceptez que si vous attendez cette personne. Vous pouvez changer la date de fin.',
  '<b>Your address is confirmed.</b> We have asked your sponsor.':
    '<b>Votre adresse est confirmée.</b> Nous avons écrit à votre personne référente.',
  'I sponsor this visitor': 'J’accueille cette personne',
  'Visitor account request': 'Demande de compte visiteur',
  '<b>Thank you.</b> The request now goes to a moderator.': '<b>Merci.</b> La demande passe maintenant en modération.',
  '<b>The account {{ resp.login }} is open.</b> {{ v.givenName }} gets a mail.':
    '<b>Le compte {{ resp.login }} est ouvert.</b> {{ v.givenName }} reçoit un courriel.',
  'Existing accounts': 'Comptes existants',
  'Correct your request': 'Corriger votre demande',
  'Send the correction': 'Envoyer la correction',
};
