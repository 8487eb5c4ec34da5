// People edit their own profile. A manager picks someone, then edits, extends or ends their account.
import { acl, actions, actions_pre, type Attrs, type Step } from 'comptex';
import { preset } from 'comptex/model';
import { privilegedGroups } from '../directory.ts';

const contact: Attrs = {
  telephoneNumber: { ...preset.telephoneNumber, optional: true, allowUnchangedValue: true },
  roomNumber: { title: 'Office', optional: true, maxlength: 40 },
};

const profile: Step = {
  initialStep: true,
  labels: {
    title: 'Edit my profile',
    description_in_list: 'Change the name, phone number and photo that others see.',
    okButton: 'Save',
    accepted: '<b>Your profile is saved.</b>',
  },
  action_pre: actions_pre.getExistingUser,
  attrs: {
    uid: { ...preset.uid, readOnly: true },
    displayName: { ...preset.displayName, allowUnchangedValue: true },
    ...contact,
    jpegPhoto: { ...preset.jpegPhoto, optional: true, allowUnchangedValue: true },
  },
  if_no_modification: 'disable-okButton',
  action_post: actions.modifyAccount,
};

/** The catalog asks who, and opens the step with `?uid=`. */
const person: Attrs = { uid: { uiType: 'queryParamForActionPre', title: 'Person', readOnly: true } };

const forManagers: Step = {
  initialStep: true,
  acls: [acl.ldapGroup('managers')],
  exclude_groups: privilegedGroups,
  action_pre: actions_pre.chain([actions_pre.validateAndFilterQueryParams({ uid: {} }), actions_pre.getExistingUser]),
};

const endHint = 'The first day without access, at most two years from today. Leave it empty for no end.';

const manage: Step = {
  ...forManagers,
  labels: {
    title: 'Edit or extend an account',
    description_in_list: 'Correct someone’s details, or move the end date of their account.',
    okButton: 'Save',
    accepted: '<b>The account {{ resp.login }} is updated.</b>',
  },
  attrs: {
    ...person,
    givenName: preset.givenName,
    sn: preset.sn,
    mail: preset.mail,
    ...contact,
    endDate: {
      title: 'End date',
      description: endHint,
      uiType: 'date',
      minDate: '+1D',
      maxDate: '+2Y',
      optional: true,
      allowUnchangedValue: true,
    },
  },
  if_no_modification: 'disable-okButton',
  action_post: actions.modifyAccount,
};

const closeLead =
  '<p>The account of <b>{{ v.displayName }}</b> will get today as its end date, unless it has an earlier one. ' +
  'Its owner then loses access at once.</p><p v-if="!v.endDate">It has no end date now.</p>';

const close: Step = {
  ...forManagers,
  labels: {
    title: 'End an account',
    description_in_list: 'Set the end date of someone’s account to today.',
    description: closeLead,
    okButton: 'Record the end date',
    accepted: '<b>The end date of {{ resp.login }} is recorded.</b> Its owner can no longer sign in here.',
  },
  attrs: {
    ...person,
    displayName: { toUserOnly: true, uiHidden: true },
    endDate: {
      title: 'Current end date',
      description: 'The first day without access.',
      uiType: 'date',
      toUserOnly: true,
      optional: true,
    },
  },
  action_post: actions.expireAccount,
};

export const steps: Record<string, Step> = { profile, manage, close };

export const french: Record<string, string> = {
  Office: 'Bureau',
  Person: 'Personne',
  Save: 'Enregistrer',
  'Edit my profile': 'Modifier mon profil',
  'Change the name, phone number and photo that others see.':
    'Changez le nom, le téléphone et la photo que les autres voient.',
  '<b>Your profile is saved.</b>': '<b>Votre profil est enregistré.</b>',
  'Edit or extend an account': 'Modifier ou prolonger un compte',
  'Correct someone’s details, or move the end date of their account.':
    'Corrigez les informations d’une personne, ou déplacez la date de fin de son compte.',
  '<b>The account {{ resp.login }} is updated.</b>': '<b>Le compte {{ resp.login }} est mis à jour.</b>',
  'End date': 'Date de fin',
  [endHint]: 'Le premier jour sans accès, dans deux ans au plus. Laissez vide pour un compte sans fin.',
  'End an account': 'Mettre fin à un compte',
  'Set the end date of someone’s account to today.': 'Fixez à aujourd’hui la date de fin du compte d’une personne.',
  [closeLead]:
    '<p><b>{{ v.displayName }}</b> perdra aussitôt son accès. Son compte aura aujourd’hui pour date de fin, ' +
    'sauf s’il en a une plus ancienne.</p><p v-if="!v.endDate">Il n’a pas de date de fin pour le moment.</p>',
  'Current end date': 'Date de fin actuelle',
  'The first day without access.': 'Le premier jour sans accès.',
  'Record the end date': 'Enregistrer la date de fin',
  '<b>The end date of {{ resp.login }} is recorded.</b> Its owner can no longer sign in here.':
    '<b>La date de fin du compte {{ resp.login }} est enregistrée.</b> Son titulaire ne peut plus se connecter ici.',
};
