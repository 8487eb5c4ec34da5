// The files that `comptex init` writes. init.test.ts serves them, and runs what their comments suggest.

export const starterPeopleName = 'comptex.people.ldif';

export const starterConfig = `// A Comptex site: anyone may ask for an account, a moderator decides, and the applicant chooses a password.
//
//   comptex serve --watch    runs it, and reloads it each time you save
//   comptex mailbox          shows the mails, which go no further until you name an SMTP server
//   comptex check            looks for mistakes
//
// It needs no other server. Requests, accounts, mails and a secret key are kept in ./data: leave that folder out of
// version control. After the config come the way to your own MongoDB, LDAP and SMTP servers, and the French texts.
import { acl, actions, converters, defineConfig, passwordSteps, type Attrs } from 'comptex';
import { preset } from 'comptex/model';

// One attr is one field of the form. It is required, unless it says \`optional: true\`.
// Its name is that of the LDAP attribute that gets its value.
const attrs: Attrs = {
  givenName: preset.givenName,
  sn: preset.sn,
  mail: preset.mail,
  employeeType: {
    title: 'You are',
    uiType: 'radio',
    oneOf: [
      { const: 'student', title: 'A student' },
      { const: 'staff', title: 'A member of staff' },
      {
        const: 'visitor',
        title: 'A visitor',
        // This field shows only with this choice.
        merge_patch_parent_properties: { o: { title: 'Home institution' } },
      },
    ],
  },
  lastDay: { ...preset.lastDay, optional: true, description: 'By default, one year after the approval.' },
};

export default defineConfig({
  title: 'Accounts',
  translations: { fr: french() },

  ldap: {
    // The people and groups of the embedded directory, with a moderator to try the site with.
    seed: '${starterPeopleName}',
    // Where an account keeps its end date.
    // For Active Directory, remove both keys: the domain ends an account only by its own accountExpires.
    objectClasses: ['inetOrgPerson', 'shadowAccount'],
    attributes: { endDate: { name: 'shadowExpire', converter: converters.days } },
  },

  steps: {
    // An initial step with no \`acls\` is open to anyone. Its page is /request.
    request: {
      initialStep: true,
      labels: { title: 'Ask for an account', okButton: 'Send my request' },
      attrs,
      next: 'moderate',
      status_link: true,
      // On the open internet, make scripts work for each request, and limit each client:
      //   challenge: true,
      //   submits_per_hour: 20,
    },

    // A request waits here for a member of the group, who signs in and finds it in the inbox at /steps.
    moderate: {
      acls: [acl.ldapGroup('moderators')],
      // No request can find or change the account of someone who has rights.
      exclude_groups: 'moderators',
      labels: {
        title: 'Account request',
        okButton: 'Approve',
        cancelButton: 'Reject',
        // What the applicant reads after sending, and the moderator after approving.
        added: 'Thank you, {{ v.givenName }}. A moderator will look at your request. We will write to {{ v.mail }}.',
        accepted:
          'The account is {{ resp.existingAccount ? "updated" : "created" }}. Its login is <b>{{ resp.login }}</b>, and its owner gets a mail.',
      },
      // \`duplicate\` shows the accounts that the applicant may have already.
      attrs: { ...attrs, duplicate: preset.duplicate },
      // Built-in mails: to the moderators, and to the applicant with a link to follow the request.
      notify: { added: 'moderation_needed.html' },
      notify_applicant: { added: 'request_received.html' },
      // The applicant is told of a rejection, with its reason.
      reject_reason: 'optional',
      // On approval: set the end date, make the account or update the duplicate, and mail a link to choose a password.
      action_post: actions.chain([
        actions.endAfter('lastDay', { otherwise: '+1Y' }),
        actions.createCompte,
        actions.sendWelcome(),
      ]),
    },

    // The pages to choose a first password, to replace a forgotten one, and to change it.
    ...passwordSteps(),
  },
});

// For production, put what differs in comptex.config.prod.ts, and run \`comptex serve --env prod\`.
// Objects are merged, and \`null\` removes a key. Keep the parts that you need:
//
//   import type { ConfigOverlay } from 'comptex';
//
//   export default {
//     mainUrl: 'https://accounts.example.org',
//     allowedOrigins: ['https://portal.example.org'], // the pages that may embed <comptex-step>
//     trustedProxies: ['127.0.0.1'], // your HTTPS proxy
//     secret: process.env.COMPTEX_SECRET,
//     mongodb: { url: process.env.MONGODB_URI },
//     ldap: {
//       seed: null,
//       uri: 'ldaps://ldap.example.org',
//       base: 'dc=example,dc=org',
//       dn: 'cn=comptex,ou=services,dc=example,dc=org',
//       password: process.env.LDAP_PASSWORD,
//     },
//     mail: { from: 'Accounts <accounts@example.org>', transport: { host: 'smtp.example.org', port: 587 } },
//   } satisfies ConfigOverlay;

// A French browser gets these. After you add or change a text, \`comptex messages fr\` lists what is left to translate.
function french() {
  return {
    Accounts: 'Comptes',
    'Ask for an account': 'Demander un compte',
    'You are': 'Vous êtes',
    'A student': 'Étudiant ou étudiante',
    'A member of staff': 'Membre du personnel',
    'A visitor': 'En visite',
    'Home institution': 'Établissement d’origine',
    'By default, one year after the approval.': 'Par défaut, un an après l’acceptation.',
    'Send my request': 'Envoyer ma demande',
    'Account request': 'Demande de compte',
    Approve: 'Accepter',
    Reject: 'Refuser',
    'Thank you, {{ v.givenName }}. A moderator will look at your request. We will write to {{ v.mail }}.':
      'Merci, {{ v.givenName }}. Votre demande va être examinée. Nous écrirons à {{ v.mail }}.',
    'The account is {{ resp.existingAccount ? "updated" : "created" }}. Its login is <b>{{ resp.login }}</b>, and its owner gets a mail.':
      'Le compte est {{ resp.existingAccount ? "mis à jour" : "créé" }}. Son identifiant est <b>{{ resp.login }}</b>, et son titulaire reçoit un courriel.',
  };
}
`;

export function starterPeople(password: string): string {
  return `# The people and groups of the embedded directory. The password is in clear: keep this file for trying the site.

dn: uid=moderator,ou=people,dc=example,dc=org
objectClass: inetOrgPerson
uid: moderator
cn: Mia Moderator
displayName: Mia Moderator
givenName: Mia
sn: Moderator
mail: moderator@example.org
userPassword: ${password}

dn: cn=moderators,ou=groups,dc=example,dc=org
objectClass: groupOfNames
cn: moderators
member: uid=moderator,ou=people,dc=example,dc=org
`;
}
