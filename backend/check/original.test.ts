import assert from 'node:assert/strict';
import { test } from 'node:test';
import { acl, actions, actions_pre, converters } from '../index.ts';
import * as original from '../original/index.ts';
import { acls, cases, elsewhere, expectFindings, findingsOf, mail, start } from './testing/findings.ts';

const one = (step) => ({ a: start(step) });
const at = (key, severity = 'warning') => `${severity} original-style steps.a.${key}`;
const unused = (path) => `warning unused-value steps.${path}`;
const home = { supannMailPerso: { uiType: 'email' } };
const leaves = { leaves: { uiType: 'date' } };

cases('a call in the style of the original', {
  'sendMail with variables among its options': [
    one({ action_post: actions.sendMail(mail, { to: 'desk@example.org', bench: 4, lab: 'B' }) }),
    at('action_post'),
    /ignores "bench", "lab".*variables: \{ bench, lab \}/,
  ],
  'sendMail with a third argument': [
    one({ action_post: actions.sendMail(mail, { to: 'desk@example.org' }, { cc_personParrain: true }) }),
    at('action_post'),
    /third argument/,
  ],
  'sendMail with our own options': [
    one({ action_post: actions.sendMail(mail, { to: 'a@example.org', cc: 'b@example.org', variables: { x: 1 } }) }),
  ],
  'ask_confirmation with an attr first, inside a chain': [
    one({ action_post: actions.chain([actions.ask_confirmation('sure', 'Are you sure?')]) }),
    at('action_post'),
    /the dialog reads "sure"/,
  ],
  'mails to an applicant who has only a personal address': [
    {
      a: start({ attrs: home, action_post: actions.sendMail(mail), next: 'b' }),
      b: { acls, attrs: home, notify_applicant: { rejected: mail } },
    },
    at('action_post'),
    'warning original-style steps.b.notify_applicant',
    unused('b.attrs.supannMailPerso'),
    /mail\.addressAttrs/,
  ],
  'the same with both addresses': [
    one({ attrs: { ...home, mail: {} }, action_post: actions.sendMail(mail) }),
    unused('a.attrs.supannMailPerso'),
  ],
  'createCompte with a duration': [
    one({ acls, attrs: { sn: {}, duration: {} }, action_post: actions.createCompte }),
    at('action_post'),
    unused('a.attrs.duration'),
    /no end date of "duration"/,
  ],
  'createCompte as a renewal, a step after the account was opened': [
    {
      a: start({ acls, action_pre: actions_pre.getExistingUser, attrs: { uid: { readOnly: true } }, next: 'b' }),
      b: { acls, attrs: { uid: { readOnly: true } }, action_post: actions.createCompte },
    },
    'warning original-style steps.b.action_post',
    /actions\.modifyAccount/,
  ],
  'createCompte and no mail to the personal address': [
    one({ acls, attrs: { sn: {}, ...home }, action_post: actions.createCompte }),
    unused('a.attrs.supannMailPerso'),
    at('action_post', 'note'),
    /not told/,
  ],
  "a provider's address for an attr that it does not fill": [
    one({ attrs: home, action_pre: actions_pre.getShibAttrs }),
    at('action_pre'),
    /supannMailPerso: v\.mail/,
  ],
  'user_id with a principal name': [
    one({ acls: [...acls, acl.user_id(['lea', 'max@example.org'])] }),
    at('acls.1'),
    /"max@example.org" is compared with logins only/,
  ],
  "the original's user_id": [one({ acls: [original.acl.user_id('max@example.org')] })],
  'a hook of comptex/original in a config that is not wrapped': [
    one({ acls, attrs: { sn: {} }, action_post: original.actions.chain([original.actions.createCompte]) }),
    at('action_post'),
    /Wrap the config/,
  ],
});

cases("a site's function in the style of the original", {
  'undefined in an override, also in a tab': [
    one({
      attrs: { badge: {}, lab: { uiType: 'tab', properties: { bench: {} } }, room: {} },
      attrs_override: (req) => ({
        badge: req.user ? {} : undefined,
        lab: { properties: { bench: undefined } },
        room: { default: undefined },
      }),
    }),
    at('attrs_override'),
    at('attrs_override'),
    /undefined leaves "badge"/,
    /undefined leaves "bench"/,
  ],
  'a date compared with a Date': [
    one({ attrs: leaves, next: (v) => (v.leaves < new Date() ? null : undefined) }),
    at('next'),
    /v\.leaves is used as a Date/,
  ],
  "a Date's method": [
    one({ attrs: leaves, action_post: (_req, sv) => ({ v: { year: sv.v.leaves.getFullYear() } }) }),
    at('action_post'),
  ],
  'a date used as text': [
    one({
      attrs: leaves,
      action_post: (req, { v }) => ({ v: { late: v.leaves < req.today || new Date(v.leaves) < new Date() } }),
    }),
  ],
  prevStep: [one({ action_pre: (_req, { v }) => ({ from: v.prevStep }) }), at('action_pre'), /sv\.history/],
  'a prevStep that the site sets': [
    one({ action_pre: (_req, { v }) => ({ from: v.prevStep }), action_post: () => ({ v: { prevStep: 'a' } }) }),
  ],
  "a history entry's step id": [
    one({ action_pre: (_req, { history }) => ({ from: history.map((entry) => entry.step.id) }) }),
    at('action_pre'),
  ],
  "Express's request": [
    one({ action_pre: (call) => ({ agent: call.headers['user-agent'], ip: call.ip, lang: call.header('lang') }) }),
    at('action_pre'),
    at('action_pre'),
    /req\.header\(name\)/,
    /req\.clientAddress/,
  ],
  'a step that is set on sv': [
    one({ action_post: (_req, sv) => ((sv.step = 'b'), { v: {} }) }),
    at('action_post'),
    /response: \{ step \}/,
  ],
});

test('genLogin is reported on a site that maps an alias', async () => {
  const steps = one({ acls, attrs: { sn: {} }, action_post: actions.chain([actions.genLogin, actions.createCompte]) });
  await expectFindings(steps, [at('action_post'), /supannAliasLogin empty/], {
    ldap: { attributes: { supannAliasLogin: {} } },
  });
  await expectFindings(steps, []);
});

test('a site whose logins are addresses may name them', () =>
  expectFindings(one({ acls: [acl.user_id('max@example.org')] }), [], { ldap: { attributes: { uid: 'mail' } } }));

test('a tag with its braces, and an enddate that ends nothing', async () => {
  const mapping = (attributes) => ({ ldap: { attributes } });
  const tagged = (tag) => mapping({ card: { name: 'pager', converter: converters.tagged(tag) } });
  await expectFindings(
    one(),
    ['warning original-style ldap.attributes.card', /\{\{X\}\}1.*tagged\('X'\)/],
    tagged('{X}'),
  );
  await expectFindings(one(), [], tagged('X'));
  await expectFindings(one(), ['note original-style ldap.attributes.enddate'], mapping({ enddate: 'title' }));
  await expectFindings(one(), [], mapping({ enddate: { name: 'title', endsAccount: true } }));
});

test('mail.addressAttrs settles the default recipient', () =>
  expectFindings(one({ attrs: home, action_post: actions.sendMail(mail) }), [], {
    mail: { addressAttrs: ['mail', 'supannMailPerso'] },
  }));

test('a personal address that a later mail needs is a dropped value', () =>
  expectFindings(
    {
      a: start({ attrs: home, action_post: actions.sendMail(mail), next: 'b' }),
      b: { acls, action_post: actions.sendMail(mail) },
    },
    ['warning dropped-value steps.b.attrs.supannMailPerso'],
    { mail: { addressAttrs: ['mail', 'supannMailPerso'] } },
  ));

function expectUnderOriginal(steps, expected, more = {}) {
  const { steps: read, ...config } = original.defineConfig({ steps, ...more });
  return expectFindings(read, expected, config);
}

test("under the original's defineConfig, its style is no finding", () =>
  expectUnderOriginal(
    one({
      acls,
      attrs: { sn: {}, badge: {}, ...home, ...leaves },
      attrs_override: () => ({ badge: undefined }),
      action_pre: (_req, { v }) => ({ late: v.leaves < new Date(), from: v.prevStep }),
      action_post: original.actions.chain([
        original.actions.createCompte,
        original.actions.sendMail(mail, { bench: 4 }),
      ]),
    }),
    [],
  ));

test("under it, a plain hook and Express's request still are", () =>
  expectUnderOriginal(
    one({ acls, attrs: { sn: {} }, action_pre: (req) => req.session.values, action_post: actions.createCompte }),
    [at('action_pre'), at('action_post'), /This createCompte is from 'comptex'/],
  ));

test('an option that only the site knows is noted once, until it is declared', async () => {
  const steps = { a: start({ attrs: { x: { forTheLab: true }, y: { forTheLab: true } } }) };
  await expectUnderOriginal(steps, ['note own-option steps.a.attrs.x.forTheLab']);
  await expectUnderOriginal(steps, [], { attrOptions: ['forTheLab'] });
});

test('no advice on a wrong option that hides data is to remove it', async () => {
  const attrs = { a: { toUser: 'stars' }, b: { hidden: 'yes' }, c: { toUsr: () => '***' }, d: { cond_overrides: {} } };
  const findings = await findingsOf(one({ attrs }));
  assert.equal(findings.length, 4);
  for (const { message, suggestion } of findings) assert.doesNotMatch(`${message} ${suggestion}`, /remove|leave/i);
});

test("the original's service keys say what to write", () =>
  expectFindings(
    one(),
    ['error config trust_proxy', 'error config mail_domains', /trustedProxies/, /comptex\/original/],
    { trust_proxy: true, mail_domains: [] },
  ));

const edit = { acls, attrs: { sn: {} }, action_post: actions.modifyAccount };

cases('an account to change', {
  'that only a locked uid names': [
    one({ ...edit, action_pre: () => ({ uid: 'lea' }) }),
    'warning no-account steps.a.action_post',
    /openAccount/,
  ],
  'that a helper of the site may open': [
    one({ ...edit, action_pre: (_req, sv) => elsewhere(sv) }),
    'note no-account steps.a.action_post',
  ],
  'that the site vouches for': [one({ ...edit, action_pre: actions_pre.openAccount(() => 'lea') })],
  'that an earlier step opened': [
    { a: start({ action_pre: actions_pre.getShibUserLdapAttrs, attrs: { sn: {} }, next: 'b' }), b: edit },
  ],
});

test('a hook before an expiry that never comes', async () => {
  const steps = { a: start({ next: 'b' }), b: { acls, action_before_purge() {} } };
  await expectFindings(steps, ['note idle-hook steps.b.action_before_purge']);
  await expectFindings(steps, [], { sv_ttl_days: 30 });
});
