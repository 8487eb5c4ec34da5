// The rules on values that reach the end of a request unused, on end dates, and on `different_person`.
import { test } from 'node:test';
import { acl, actions, actions_pre, converters, passwordSteps } from '../index.ts';
import { acls, cases, elsewhere, expectFindings, mail, start } from './testing/findings.ts';

const { chain, createCompte, endAfter, sendMail } = actions;
const unused = (name, step = 'b') => `warning unused-value steps.${step}.attrs.${name}`;
const moderated = (attrs, second = {}, first = {}) => ({
  a: start({ attrs, next: 'b', ...first }),
  b: { acls, attrs, action_post: createCompte, ...second },
});
const andThen = (hook) => ({ action_post: chain([createCompte, hook]) });
const lastDay = { uiType: 'date', optional: true };
const adds = (attrs) => ({ merge_patch_parent_properties: attrs });

cases('unused', {
  'a last day that the moderator sees, is mailed and may correct': [
    {
      ...moderated({ sn: {}, lastDay }, { notify: { added: 'moderation_needed.html' }, return_to: 'c' }),
      c: { attrs: { sn: {}, lastDay } },
    },
    unused('lastDay'),
    /"lastDay" is asked for by "a", and goes nowhere.*endAfter\('lastDay'\).*toUserOnly/,
  ],
  'when a correction is made at the first step': [moderated({ room: {} }, { return_to: 'a' }), unused('room')],
  'an end date with no place': [moderated({ endDate: lastDay }), unused('endDate'), /ldap\.attributes/],
  'read-only, hidden, or echoed by a label': [
    moderated(
      { room: {}, desk: {} },
      { attrs: { room: { readOnly: true }, desk: { hidden: true } }, labels: { added: '{{ v.desk }}' } },
    ),
    unused('room'),
    unused('desk'),
  ],
  'in a branch, whose choice has served': [
    moderated({ kind: { oneOf: [{ const: 1, ...adds({ reason: {} }) }] } }),
    unused('reason'),
  ],
  'asked of the moderator': [moderated({ sn: {} }, { attrs: { sn: {}, badge: {} } }), unused('badge'), /by "b"/],
  'a mapped attr that no hook writes': [
    { a: start({ attrs: { mail: {}, sn: {} }, action_post: sendMail(mail) }) },
    unused('sn', 'a'),
  ],
  'once, beside a variant that only ends the request': [
    { ...moderated({ room: {} }), 'b:no': { acls, attrs: { room: {} } } },
    unused('room'),
  ],
  'consents and duplicates': [moderated({ charter: { uiType: 'checkbox' }, duplicate: { uiType: 'homonym' } })],
  'a box that may be left unticked': [moderated({ news: { uiType: 'checkbox', optional: true } }), unused('news')],
  'a condition, a bound, a second typing and a computed value': [
    moderated({
      hasPhone: { uiType: 'checkbox', optional: true, if: 'truthy', then: adds({ mobile: {} }) },
      least: { uiType: 'integer' },
      roomNumber: { uiType: 'integer', min: { attr: 'least' } },
      again: { serverValidator: (value, _opened, v) => (value === v.mobile ? undefined : 'They differ.') },
      nickname: {},
      title: { serverValidator: (_value, _opened, v) => (v.nickname ? undefined : 'No nickname.') },
    }),
  ],
  'a mail, a hook, next, an ACL and an escalation': [
    moderated(
      { note: {}, badge: {}, urgent: {}, site: {}, campus: {} },
      {
        acls: [acl.rule({ same: 'site' })],
        escalate: { after_days: 3, acls: [acl.rule({ same: 'campus' })] },
        ...andThen(
          chain([sendMail('Subject: New\n\n{{v.note}}', { to: 'a@example.org' }), actions.mutate_v((v) => v.badge)]),
        ),
      },
      { next: (v) => (v.urgent ? 'b' : null) },
    ),
  ],
  'a mail that lists every value': [moderated({ room: {} }, andThen(sendMail('Subject: New\n\n{{{v_display}}}')))],
  'a webhook with every value': [
    moderated(
      { room: {} },
      andThen(actions.webhook({ url: 'https://example.org', secret: `whsec_${'A'.repeat(32)}` })),
    ),
  ],
  'code that cannot be seen': [
    moderated(
      { room: {} },
      andThen((_req, sv) => elsewhere(sv.v)),
    ),
  ],
  'a hook that computes its name': [
    moderated(
      { room: {} },
      andThen((req, { v }) => ({ v, response: { one: v[req.lang] } })),
    ),
  ],
  'used before it comes to the moderator': [
    moderated({ room: {} }, {}, { action_post: actions.mutate_v((v) => v.room) }),
  ],
  'by the next page': [
    {
      a: start({ attrs: { room: {} }, action_post: actions.addAttrs({}), nextBrowserStep: 'b' }),
      b: start({ attrs: { room: {} }, action_post: actions.mutate_v((v) => v.room) }),
    },
  ],
  "for the moderator's eyes": [
    moderated(
      { reason: {}, note: {} },
      { attrs: { reason: { toUserOnly: true }, note: {} }, check_ignore: ['unused-value:note'] },
    ),
  ],
  'where people do the work': [moderated({ room: {} }, { action_post: chain([]) })],
});

test('endAfter uses the last day, if the end date has a place and is then written', async () => {
  const ldap = { attributes: { endDate: { name: 'shadowExpire', converter: converters.days } } };
  const running = (...hooks) => moderated({ lastDay }, { action_post: chain(hooks) });
  const idle = 'warning idle-hook steps.b.action_post';
  await expectFindings(running(endAfter('lastDay'), createCompte), [], { ldap });
  await expectFindings(running(endAfter('lastDay'), createCompte), [idle, /Map endDate/]);
  await expectFindings(running(createCompte, endAfter('lastDay')), [idle, /never ends/], { ldap });
  await expectFindings(running(endAfter('lastday'), createCompte), [unused('lastDay')], { ldap });

  const early = (attrs) => moderated({ lastDay }, { attrs }, { action_post: endAfter('lastDay') });
  await expectFindings(early({}), ['warning dropped-value steps.b.attrs.endDate'], { ldap });
  await expectFindings(early({ endDate: { hidden: true } }), [], { ldap });
});

const approval = { acls, different_person: true };
const unknown = 'warning unknown-sender steps.b.different_person';

cases('different_person', {
  'after a public form': [{ a: start({ next: 'b' }), b: approval }, unknown, /between "a" and this step/],
  'after a mailed link': [
    {
      a: start({ action_post: actions.sendValidationEmail(mail, { step: 'c' }), next: 'c' }),
      c: { action_pre: actions_pre.requireLink, next: 'b' },
      b: approval,
    },
    unknown,
  ],
  'after a sign-in': [{ a: start({ action_pre: actions_pre.getExistingUser, next: 'b' }), b: approval }],
  'after a sponsor': [{ a: start({ next: 'c' }), c: { acls, next: 'b' }, b: approval }],
});

const welcoming = (options) => moderated({ mail: {} }, andThen(actions.sendWelcome(options)));
const brokenLink = 'error broken-link steps.b.action_post';

cases('ready-made password steps', {
  'with the welcome mail': [{ ...welcoming(), ...passwordSteps() }],
  'left out': [welcoming(), brokenLink, brokenLink, /"activate", which is not a step\. Add \.\.\.passwordSteps\(\)/],
  'with nothing that sends the first link': [passwordSteps(), 'warning unreachable steps.activate'],
  'under another name': [{ ...welcoming({ step: 'begin', renewAt: false }), begin: passwordSteps().activate }],
});

const correcting = (next_after_correction) => ({
  a: start({ attrs: { sn: {} }, next: 'b' }),
  b: { acls, attrs: { sn: {} }, next: 'c' },
  c: { acls, attrs: { sn: {} }, action_post: createCompte, return_to: 'd' },
  d: { attrs: { sn: {} }, next_after_correction },
});

cases('next_after_correction', {
  'to an earlier step': [correcting((v) => (v.various.diff.sn ? 'b' : null))],
  'to no step': [correcting(() => 'nowhere'), 'error broken-link steps.d.next_after_correction'],
});

const duplicate = { uiType: 'homonym' };
const twoModerators = (lastAttrs) => ({
  a: start({ attrs: { sn: {} }, next: 'b' }),
  b: { acls, attrs: { sn: {}, duplicate }, next: 'c' },
  c: { acls, attrs: { sn: {}, ...lastAttrs }, action_post: createCompte },
});

cases('early-duplicates', {
  'only an earlier step looks': [twoModerators({}), 'warning early-duplicates steps.c.attrs'],
  'the step that makes the account looks too': [twoModerators({ duplicate })],
});
