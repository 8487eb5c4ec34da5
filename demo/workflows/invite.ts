// A member of staff invites a guest: they fill in the details, or mail a link for the guest to do it.
// The account opens at once, unless the guest may have one already: a moderator then decides (in visitor.ts).
import { acl, actions, actions_pre, type Hook, type Step, type Values } from 'comptex';
import { identity, stay } from './visitor.ts';

const openAccount = actions.chain([
  actions.createCompteSafe,
  actions.if_v((v) => !v.needsModeration, actions.sendWelcome()),
]);

const guestFillsIn = (v: Values): boolean => v.filledBy === 'guest';

/**
 * An `author` gets a return or a rejection in the guest's place: the address that they typed may be a stranger's.
 * An `inviter` hears of a rejection, as the guest does.
 */
const noteSponsor = actions.mutate_v((v, { user }) => {
  v.various = { ...(v.various as Values), [guestFillsIn(v) ? 'inviter' : 'author']: { mail: user?.mail } };
});

/** With the status link, where the sponsor learns that a link has ended or that a mail did not arrive. */
const tellSponsor: Hook = ({ user, mail }, { v }) => {
  if (user?.mail) mail.send({ to: user.mail, template: 'invitation-receipt.html' });
  return { v };
};

const sendInvitation = actions.sendValidationEmail('invitation.html', { step: 'invited', minutes: 7 * 24 * 60 });

const sent =
  '<b>The invitation is on its way</b> to {{ v.mail }}. Its link works for a week, or until the end of the account if that comes first.';
const opened =
  '<b>The account {{ resp.login }} is created.</b> A link to choose its password is on its way to {{ v.mail }}.';

export const steps: Record<string, Step> = {
  invite: {
    initialStep: true,
    labels: {
      title: 'Invite a guest',
      description_in_list: 'Open an account for someone whom you host. You are their sponsor.',
      okButton: 'Invite',
      accepted: opened,
    },
    acls: [acl.ldapGroup('staff')],
    attrs: {
      mail: { ...stay.mail, title: 'Guest’s email address', uiOptions: { autofill_detail_tokens: 'off' } },
      // An attr of this name sets the language of the guest's mails and pages.
      preferredLanguage: {
        title: 'Guest’s language',
        description: 'By default, the first email is in your language.',
        optional: true,
        oneOf: [
          { const: 'en', title: 'English' },
          { const: 'fr', title: 'French' },
        ],
      },
      endDate: stay.endDate,
      filledBy: {
        title: 'Who fills in the guest’s details?',
        oneOf: [
          { const: 'sponsor', title: 'I do, now', merge_patch_parent_properties: identity },
          { const: 'guest', title: 'The guest, from a link' },
        ],
      },
    },
    action_post: actions.chain([
      actions.addAttrs((_v, { user }) => ({ sponsor: user?.id, invitedBy: user?.displayName })),
      noteSponsor,
      actions.if_v(guestFillsIn, sendInvitation, openAccount),
      tellSponsor,
    ]),
    status_link: true,
    next: (v) => (guestFillsIn(v) ? 'invited' : v.needsModeration ? 'visitor-approve' : null),
  },

  invited: {
    labels: {
      title: 'Your guest account',
      description: '{{ v.invitedBy }} has invited you. Tell us who you are.',
      added: sent,
      awaited: 'The invited guest’s details',
      done: 'Details given by the guest',
      accepted: opened,
      okButton: 'Open my account',
    },
    action_pre: actions_pre.requireLink,
    attrs: {
      ...identity,
      mail: { ...stay.mail, readOnly: true },
      endDate: { ...stay.endDate, readOnly: true },
      sponsor: { hidden: true },
      preferredLanguage: { hidden: true },
      invitedBy: { toUserOnly: true, uiHidden: true },
    },
    action_post: openAccount,
    status_link: true,
    next: (v) => (v.needsModeration ? 'visitor-approve' : null),
  },
};

export const french: Record<string, string> = {
  'Invite a guest': 'Inviter une personne',
  'Open an account for someone whom you host. You are their sponsor.':
    'Ouvrez un compte à une personne que vous accueillez. Vous en serez la personne référente.',
  Invite: 'Inviter',
  [opened]:
    '<b>Le compte {{ resp.login }} est créé.</b> Un lien pour choisir son mot de passe est en route vers {{ v.mail }}.',
  'Guest’s email address': 'Adresse de courriel de la personne invitée',
  'Who fills in the guest’s details?': 'Qui saisit ses informations ?',
  'I do, now': 'Moi, maintenant',
  'The guest, from a link': 'La personne invitée, par un lien',
  'Your guest account': 'Votre compte invité',
  '{{ v.invitedBy }} has invited you. Tell us who you are.': '{{ v.invitedBy }} vous invite. Dites-nous qui vous êtes.',
  [sent]:
    '<b>L’invitation est en route</b> vers {{ v.mail }}. Son lien est valable une semaine, ou jusqu’à la fin du compte si elle arrive avant.',
  'The invited guest’s details': 'La réponse de la personne invitée',
  'Details given by the guest': 'Informations saisies par la personne invitée',
  'Guest’s language': 'Langue de la personne invitée',
  'By default, the first email is in your language.': 'Par défaut, le premier courriel sera dans votre langue.',
  English: 'Anglais',
  French: 'Français',
  'Open my account': 'Ouvrir mon compte',
};
