import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkConfig } from '../../check/check.ts';
import * as comptex from '../../index.ts';
import { startApp } from '../../testing/app.ts';
import { actions, actions_pre, defineConfig } from '../index.ts';
import { oneLiners } from '../left-out.ts';
import { desk, mapping } from './testing/site.ts';

const run = (hook, v = {}, req = {}) => hook({ query: {}, lang: 'en', ...req }, { step: 'ask', v, history: [] });
const profiles = [
  { const: 'guest', fv: () => ({ ou: 'Guests', various: { mail: { cc: 'desk' } } }) },
  { const: 'staff', fv: () => ({ ou: 'Staff' }) },
];

test('a list of profiles applies the first by default, and merges various deeply', async () => {
  const add = actions.addProfileAttrs(profiles);
  const { v } = await run(add, { various: { kept: 1, mail: { to: 'me' } } });
  assert.deepEqual(v, { ou: 'Guests', various: { kept: 1, mail: { to: 'me', cc: 'desk' } } });
  assert.equal((await run(add, { profilename: 'staff' })).v.ou, 'Staff');
  assert.equal((await run(actions.addProfileAttrs({ a: { ou: 'A' } }, 'kind'), { kind: 'a' })).v.ou, 'A');
});

test('the original’s signatures through comptex stop the load, and name the entry', () => {
  assert.throws(() => comptex.actions.addProfileAttrs(profiles), /import actions from 'comptex\/original'/);
  assert.throws(() => comptex.actions.createCompteSafe([], []), /import actions from 'comptex\/original'/);
  assert.throws(() => comptex.actions.createCompteSafe([]), /import actions from 'comptex\/original'/);
});

test('a wrong argument stops the load', () => {
  assert.throws(() => actions.addProfileAttrs([profiles[0], { const: 'b' }]), /item 2 must be/);
  assert.throws(() => actions.createCompteSafe(actions.genLogin), /expects lists of hooks/);
  assert.throws(() => actions.createCompteSafe([], [undefined]), /expects lists of hooks/);
  assert.throws(() => actions.validateMailNoLoop(), /expects an attr's name/);
  assert.throws(() => actions.add_current_ldap_values(['sn']), /expects the names of attrs/);
  assert.throws(() => actions_pre.if_query(() => true), /argument 2 must be a function/);
});

test('a hook that is left out stops the load with a line that replaces it', async () => {
  assert.throws(() => actions.force_response, /actions\.force_response .* Write this instead: \(req/);
  assert.throws(() => actions_pre.esup_activ_bo_validateCode, /write it as a hook of yours/);

  const hookOf = (line) =>
    new Function('actions', 'actions_pre', 'response', `return ${line}`)(actions, actions_pre, { ok: 1 });
  const after = (name, v) => run(hookOf(oneLiners[`actions.${name}`]), v);
  assert.deepEqual(await after('force_response', { sn: 'A' }), { v: { sn: 'A' }, response: { ok: 1 } });
  assert.equal(
    (await after('homePhone_to_pager_if_mobile', { homePhone: '+33 6 39 98 00 01' })).v.pager,
    '+33 6 39 98 00 01',
  );
  assert.equal((await after('homePhone_to_pager_if_mobile', { homePhone: '0199000001' })).v.pager, undefined);
  assert.equal((await after('pager_to_homePhone_if_no_homePhone', { pager: '06' })).v.homePhone, '06');
  assert.equal((await after('pager_to_homePhone_if_no_homePhone', { pager: '06', homePhone: '01' })).v.homePhone, '01');
  assert.equal(
    (await after('supannMailPerso_to_mail_if_needed', { supannMailPerso: 'a@example.net' })).v.mail,
    'a@example.net',
  );
  assert.equal((await run(hookOf(oneLiners['actions_pre.pager_to_homePhone']), { pager: '06' })).homePhone, '06');
});

test('the small hooks of action_pre', async () => {
  const hook = actions_pre.chain([
    actions_pre.mutateQuery((query) => void (query.card = query.card?.trim())),
    actions_pre.if_query(
      ({ card }) => card,
      actions_pre.assign(({ query }) => ({ card: query.card })),
    ),
    actions_pre.mutate_v((v) => void (v.seen = true)),
    actions_pre.handle_exception(
      actions_pre.check_v((v) => assert.ok(v.card)),
      (_error, _req, { v }) => ({ ...v, failed: true }),
    ),
  ]);
  const query = { card: ' 42 ' };
  assert.deepEqual(await run(hook, { sn: 'A' }, { query }), { sn: 'A', card: '42', seen: true });
  assert.deepEqual(query, { card: ' 42 ' });
  assert.deepEqual(await run(hook), { seen: true, failed: true });
});

test('a chain passes on public info, even from a hook that is not its last', async () => {
  const additional_public_info = { title_in_list: 'Urgent' };
  const hook = actions.chain([(_req, { v }) => ({ v, additional_public_info }), actions.addAttrs({ ou: 'A' })]);
  assert.deepEqual((await run(hook)).additional_public_info, additional_public_info);
});

test('check_v_otp opens a request only with its otp, and an unknown profile is a field error', async (t) => {
  let id;
  const ask = (otp) => ({
    initialStep: true,
    action_post: (_req, sv) => ((id = sv.id), { v: { ...sv.v, otp } }),
    next: 'confirm',
  });
  const steps = {
    ask: ask(481516),
    blank: ask(''),
    confirm: { action_pre: actions_pre.check_v_otp },
    profile: { initialStep: true, attrs: { profilename: {} }, action_post: actions.addProfileAttrs(profiles) },
  };
  const site = await startApp(defineConfig({ steps }));
  t.after(site.close);
  const statusFor = async (query) => (await site.call('GET', `/api/comptes/${id}/confirm${query}`)).status;

  await site.call('PUT', '/api/comptes/new/ask', { body: {} });
  assert.deepEqual(await Promise.all(['', '?otp=', '?otp=48151', '?otp=481516'].map(statusFor)), [403, 403, 403, 200]);
  await site.call('PUT', '/api/comptes/new/blank', { body: {} });
  assert.deepEqual(await Promise.all(['', '?otp='].map(statusFor)), [403, 403]);

  const { body } = await site.call('PUT', '/api/comptes/new/profile', { body: { profilename: 'dean' } });
  assert.deepEqual([body.attrName, body.code], ['profilename', 'unknownProfile']);
});

async function findingsOf(steps) {
  const config = defineConfig({ ldap: mapping, mail_domains: ['example.org'], steps });
  const { findings } = await checkConfig(config, import.meta.dirname);
  return findings.map(({ rule, path }) => `${rule} ${path}`).sort();
}

const attrs = { givenName: {}, sn: {}, supannMailPerso: {}, duration: {}, profilename: { oneOf: profiles } };
const review = { acls: desk, attrs, action_post: actions.createCompte };
const start = (action_post, more = {}) => ({ initialStep: true, attrs, action_post, ...more });

test('check finds nothing in a sound workflow of these hooks', async () => {
  const before = [actions.validateMailNoLoop('uid'), actions.addProfileAttrs(profiles), actions.genLogin];
  const create = actions.chain([actions.addProfileAttrs(profiles), actions.createCompte]);
  const findings = await findingsOf({
    enrol: start(actions.createCompteSafe(before, [actions.add_full_v]), { acls: desk, next: 'review' }),
    review,
    ask: start(
      actions.addAttrs(() => ({ otp: 'random' })),
      { next: 'confirm' },
    ),
    confirm: { attrs, action_pre: actions_pre.check_v_otp, action_post: create },
    renew: { ...review, initialStep: true, action_pre: actions_pre.getExistingUser, action_post: create },
  });
  assert.deepEqual(findings, []);
});

test('check sees the writes of these hooks, and the values that they need', async () => {
  const findings = await findingsOf({
    open: start(actions.createCompte),
    safe: start(actions.createCompteSafe([]), { next: 'review' }),
    custom: start(actions.actions_if_safe_merge_ldap_homonymes([], [actions.createCompte]), { next: 'review' }),
    maybe: start(actions.createCompte, { action_pre: actions_pre.if_query(({ otp }) => otp, actions_pre.check_v_otp) }),
    review,
    ask: start(actions.addAttrs({}), { next: 'forgetful' }),
    forgetful: { ...review, attrs: { givenName: {}, sn: {}, profilename: {} } },
  });
  assert.deepEqual(findings, [
    'dropped-value steps.forgetful.attrs.duration',
    'dropped-value steps.forgetful.attrs.supannMailPerso',
    ...['custom', 'maybe', 'open', 'safe'].map((name) => `unguarded-write steps.${name}.action_post`),
    // No hook reads the profile.
    ...['forgetful', 'maybe', 'open', 'review'].map((name) => `unused-value steps.${name}.attrs.profilename`),
  ]);
});

test('a step that may leave a request to a moderator needs a next', async () => {
  const steps = { enrol: start(actions.createCompteSafe([]), { acls: desk }) };
  await assert.rejects(startApp(defineConfig({ steps })), /steps\.enrol\.next/);
});
