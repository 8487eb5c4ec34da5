// The site that the child processes serve. The test gives the rest of its config in FAULTS_CONFIG.
import { appendFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { acl, actions } from '../../../backend/index.ts';

const { folder, remindAfterDays, acknowledges, findsDuplicates, numbering, ...config } = JSON.parse(
  process.env.FAULTS_CONFIG!,
);

/** Writes down that a hook has come this far. A call that names the point in `Pause-At` waits there to be let go. */
const point = (name: string) => async (req, sv) => {
  appendFileSync(join(folder, 'journal'), `${name} ${sv.v.sn}\n`);
  while (req.header('Pause-At') === name && !existsSync(join(folder, `go-${sv.v.sn}`))) await sleep(50);
  return { v: sv.v };
};

/** A pause would let an import save the rows before this one. */
const dieWhenAsked = async (req, { v }) => {
  if (req.header('Die-After') === v.mail) process.kill(process.pid, 'SIGKILL');
  return { v };
};

const attrs = { sn: { title: 'Name' }, mail: { title: 'Mail' }, roomNumber: { title: 'Room', optional: true } };
const person = { ...attrs, givenName: { optional: true }, endDate: { uiType: 'date', optional: true } };

const provision = () =>
  actions.chain([
    actions.allocateNumber('uidNumber', numbering),
    actions.addAttrs(({ sn, uidNumber }) => {
      appendFileSync(join(folder, 'journal'), `number ${sn} ${uidNumber}\n`);
      return { gidNumber: 100, homeDirectory: '/home/guest' };
    }),
    point('numbered'),
    actions.createCompte,
    point('created'),
    actions.addToGroups('visitors'),
    point('grouped'),
    actions.addToGroups('wifi'),
  ]);

export default {
  dataDir: join(folder, 'data'),
  limits: { writesPerMinute: 100_000 },
  ...config,
  // These tests count each mail, unless one of them says otherwise.
  mail: { digestAfter: false, ...config.mail },
  steps: {
    guest: {
      initialStep: true,
      attrs: { ...attrs, userPassword: { title: 'Password', uiType: 'password', optional: true } },
      labels: { okButton: 'Ask' },
      action_post: point('submit'),
      next: 'moderate',
    },
    moderate: {
      attrs: { ...attrs, userPassword: { hidden: true }, ...(findsDuplicates && { duplicate: { uiType: 'homonym' } }) },
      acls: [acl.ldapGroup('central'), ...(findsDuplicates ? [acl.ldapGroup('moderators-law')] : [])],
      labels: { added: 'Your request is waiting.', ...(findsDuplicates && { cancelButton: 'Reject' }) },
      notify: { added: 'Subject: Asked {{v.sn}}\n\nHello', reminder: 'Subject: Reminded {{v.sn}}\n\nHello' },
      notify_applicant: {
        ...(acknowledges && { added: 'request_received.html' }),
        rejected: 'Subject: Rejected\n\nHello',
        expired: 'Subject: Expired\n\nHello',
      },
      action_pre: async (req, sv) => (await point('open')(req, sv)).v,
      action_post: actions.chain([
        point('approve'),
        actions.genLogin,
        actions.createCompte,
        point('created'),
        actions.sendMail('Subject: Approved {{v.sn}}\n\nHello'),
      ]),
      ...(numbering && { action_post: provision() }),
      action_rejected: point('reject'),
      remind_after_days: remindAfterDays ?? 365,
    },
    'moderate:careful': {
      attrs: { ...person, duplicate: { uiType: 'homonym' } },
      acls: [acl.ldapGroup('central')],
      action_post: actions.chain([point('approve'), actions.createCompte]),
    },
    safe: {
      initialStep: true,
      attrs: person,
      action_post: actions.chain([point('safe'), actions.createCompteSafe]),
      next: 'moderate',
    },
    many: {
      initialStep: true,
      allow_many: true,
      attrs,
      action_post: actions.chain([actions.genLogin, actions.createCompte, dieWhenAsked]),
    },
    // Nothing waits here. Upkeep paces itself on the shortest delay, so this makes ten rounds a second.
    ...(remindAfterDays && { hurry: { acls: [acl.ldapGroup('central')], remind_after_days: 1e-6 } }),
  },
};
