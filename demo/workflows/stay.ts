// The rest of a guest's stay. Their sponsor, or a manager, opens these steps from "My guests" or from a reminder.
import {
  acl,
  actions,
  actions_pre,
  type Attrs,
  type AttrsOverride,
  type Config,
  type Step,
  type Values,
} from 'comptex';
import { preset } from 'comptex/model';
import { privilegedGroups } from '../directory.ts';
import { stay } from './visitor.ts';

const managers = acl.ldapGroup('managers');

export const accounts = {
  // A visitor has a sponsor, and the guest form asks for a reason.
  filter: '(|(manager=*)(employeeType=*))',
  remind_before_days: [30, 7, 0],
  delete_after_days: 90,
  renew_at: 'renew',
  end_at: 'end-stay',
  hand_over_at: 'hand-over',
  acls: [managers],
} satisfies Config['accounts'];

export const audit: Config['audit'] = { acls: [managers], keep_days: 730, values: ['endDate', 'sponsor'] };

const guest: Attrs = {
  uid: { uiType: 'queryParamForActionPre', title: 'Login', readOnly: true },
  displayName: { title: 'Guest', readOnly: true },
};

const open = [actions_pre.validateAndFilterQueryParams({ uid: {} }), actions_pre.getExistingUser];

const aboutGuest = (labels: Step['labels']): Step => ({
  initialStep: true,
  labels: { title_in_list: '', ...labels },
  acls: [acl.named_in('sponsor'), managers],
  search_filter: accounts.filter,
  exclude_groups: privilegedGroups,
  action_pre: actions_pre.chain(open),
});

const dayBefore = ({ endDate }: Values): string | undefined =>
  endDate ? new Date(Date.parse(String(endDate)) - 86_400_000).toISOString().slice(0, 10) : undefined;

const renewal: Attrs = {
  ...guest,
  mail: { hidden: true },
  formerLastDay: { title: 'Last day of access so far', uiType: 'date', readOnly: true, optional: true },
  lastDay: {
    ...preset.lastDay,
    title: 'New last day of access',
    description: 'At most one year from today.',
    maxDate: '+1Y',
  },
};

const endLead =
  '<b>{{ v.displayName }}</b> will lose access at once. The account can be renewed for 90 days, and is then deleted.';

export const steps: Record<string, Step> = {
  renew: {
    ...aboutGuest({ title: 'Renew a guest’s account', okButton: 'Ask for the renewal' }),
    action_pre: actions_pre.chain([...open, actions_pre.addAttrs((v) => ({ formerLastDay: dayBefore(v) }))]),
    attrs: renewal,
    // A renewal never shortens a stay.
    attrs_override: ({ today }, { v }): AttrsOverride =>
      String(v.endDate ?? '') > today ? { lastDay: { minDate: String(v.endDate) } } : {},
    next: 'renew-approve',
    status_link: true,
  },

  'renew-approve': {
    labels: {
      title: 'Renewal of a guest’s account',
      added: '<b>The renewal is asked for.</b> A moderator will look at it.',
      accepted: '<b>The account {{ resp.login }} is renewed.</b>',
      okButton: 'Approve',
      cancelButton: 'Reject',
    },
    acls: [acl.ldapGroup('moderators')],
    attrs: renewal,
    notify: { added: 'moderation_needed.html' },
    reject_reason: 'optional',
    action_post: actions.chain([actions.endAfter('lastDay'), actions.modifyAccount, actions.sendMail('renewed.html')]),
  },

  'end-stay': {
    ...aboutGuest({
      title: 'End a guest’s stay',
      description: endLead,
      okButton: 'End the account',
      accepted: '<b>The account {{ resp.login }} has ended.</b>',
    }),
    attrs: { ...guest, displayName: { toUserOnly: true, uiHidden: true } },
    action_post: actions.expireAccount,
  },

  'hand-over': {
    ...aboutGuest({ title: 'Hand a guest over', okButton: 'Ask this person' }),
    attrs: { ...guest, newSponsor: { ...stay.sponsor, title: 'New sponsor', description: 'They must agree first.' } },
    next: 'take-over',
    status_link: true,
  },

  'take-over': {
    labels: {
      title: 'Become a guest’s sponsor',
      added: '<b>We have asked the new sponsor.</b> Nothing changes until they agree.',
      accepted: '<b>You are now the sponsor of {{ resp.login }}.</b>',
      okButton: 'I sponsor this guest',
      cancelButton: 'Reject',
    },
    acls: [acl.named_in('newSponsor')],
    attrs: { ...guest, newSponsor: { hidden: true } },
    notify: { added: 'moderation_needed.html' },
    action_post: actions.chain([actions.addAttrs((v) => ({ sponsor: v.newSponsor })), actions.modifyAccount]),
  },
};

export const french: Record<string, string> = {
  Login: 'Identifiant',
  Guest: 'Personne invitée',
  'Last day of access so far': 'Dernier jour d’accès actuel',
  'New last day of access': 'Nouveau dernier jour d’accès',
  'At most one year from today.': 'Dans un an au plus tard.',
  'Renew a guest’s account': 'Prolonger un compte invité',
  'Ask for the renewal': 'Demander la prolongation',
  'Renewal of a guest’s account': 'Prolongation d’un compte invité',
  '<b>The renewal is asked for.</b> A moderator will look at it.':
    '<b>La prolongation est demandée.</b> Elle va être examinée.',
  '<b>The account {{ resp.login }} is renewed.</b>': '<b>Le compte {{ resp.login }} est prolongé.</b>',
  'End a guest’s stay': 'Mettre fin à un séjour',
  [endLead]:
    '<b>{{ v.displayName }}</b> perdra aussitôt son accès. Le compte pourra être prolongé pendant 90 jours, puis sera supprimé.',
  'End the account': 'Mettre fin au compte',
  '<b>The account {{ resp.login }} has ended.</b>': '<b>Le compte {{ resp.login }} a pris fin.</b>',
  'Hand a guest over': 'Transférer un compte invité',
  'Ask this person': 'Demander à cette personne',
  'New sponsor': 'Nouvelle personne référente',
  'They must agree first.': 'Elle devra d’abord donner son accord.',
  'Become a guest’s sponsor': 'Devenir la personne référente d’un compte invité',
  '<b>We have asked the new sponsor.</b> Nothing changes until they agree.':
    '<b>Nous avons écrit à la nouvelle personne référente.</b> Rien ne change avant son accord.',
  '<b>You are now the sponsor of {{ resp.login }}.</b>':
    '<b>Vous êtes maintenant la personne référente du compte {{ resp.login }}.</b>',
  'I sponsor this guest': 'J’accueille cette personne',
};
