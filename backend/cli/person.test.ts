import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { test } from 'node:test';
import { readMailbox } from '../mail/mailbox.ts';
import { outboxOnlyRequest } from '../mail/queued-mail.ts';
import { openStore } from '../store/open.ts';
import { aMail, inSeconds, insertAll } from '../store/testing/fixtures.ts';
import { campusLdif, temporaryFolder } from '../testing/campus.ts';
import { startSlapd } from '../testing/slapd.ts';
import { eventually, outputOf, run, startServer } from './testing/command.ts';

const configWith = (ldap) => `import { acl, actions, actions_pre, converters } from 'comptex';
const attrs = { givenName: {}, sn: {}, mail: { uiType: 'email' }, host: { optional: true }, cv: { uiType: 'fileUpload', optional: true } };
const acls = [acl.ldapGroup('central')];
export default {
  ldap: { ...${JSON.stringify(ldap)}, attributes: { sponsor: { name: 'manager', converter: converters.person } } },
  audit: { acls, keep_days: 30, values: ['sn'] },
  steps: {
    guest: { initialStep: true, attrs: { ...attrs, userPassword: { uiType: 'password' } }, next: 'moderate' },
    edit: { initialStep: true, action_pre: actions_pre.getExistingUser, attrs: { sponsor: {} }, next: 'edited' },
    edited: { acls, attrs: { sponsor: {} }, reject_reason: 'optional', action_post: actions.modifyAccount },
    moderate: {
      acls,
      attrs: { ...attrs, userPassword: { hidden: true } },
      notify: { added: 'moderation_needed.html' },
      action_post: actions.chain([actions.genLogin, actions.createCompte, actions.sendMail('Subject: Welcome\\n\\n<p>https://example.org/key</p>')]),
    },
  },
};`;

const cv = `data:application/pdf;base64,${Buffer.from('%PDF-1.4 her life').toString('base64')}`;
const named = (givenName, sn) => ({ givenName, sn, mail: `${givenName.toLowerCase()}@example.org` });
const [ada, bob] = [named('Ada', 'Lovelace'), named('Bob', 'Bystander')];

/** Ada and Bob each have an account, and a second request that waits. */
async function startSite(t, ldap = { seed: 'campus.ldif' }) {
  const cwd = temporaryFolder({ 'campus.ldif': campusLdif, 'comptex.config.mjs': configWith(ldap) });
  const { call } = await startServer(t, { cwd });
  const ask = async (v) =>
    (await call('PUT', '/api/comptes/new/guest', { body: { ...v, userPassword: 'a chosen secret' } })).body.id;
  for (const v of [ada, bob]) await call('PUT', `/api/comptes/${await ask(v)}/moderate`, { as: 'cora', body: v });
  await ask({ ...ada, cv });
  await ask({ ...bob, host: 'alovelace' });

  const dataDir = join(cwd, 'data');
  await eventually(async () => (await readMailbox(dataDir)).length === 6);
  const store = await openStore(undefined, { dataDir });
  t.after(() => store.close());
  await eventually(async () => (await store.listOutboxIds()).length === 0);
  return {
    call,
    store,
    person: (status, ...words) => outputOf(t, status, 'person', ...words, { cwd }),
    async exported(who) {
      const command = run(t, 'person', who, { cwd });
      assert.equal(await command.status, 0, command.output);
      return JSON.parse(command.stdout);
    },
    async everything() {
      const ids = [];
      await store.forEach(({ id }) => ids.push(id));
      return JSON.stringify([await Promise.all(ids.map((id) => store.get(id))), await readMailbox(dataDir)]);
    },
  };
}

test('it exports all that is held on someone, then erases it and nothing else', async (t) => {
  const { person, exported, everything, call } = await startSite(t);
  const held = await exported('ADA@example.org');
  assert.deepEqual([held.logins, held.addresses, held.account.v.sn], [['alovelace'], ['ada@example.org'], 'Lovelace']);
  assert.deepEqual(held.requests.map(({ status, v }) => [status, v.cv]).sort(), [
    ['finished', undefined],
    ['pending', cv],
  ]);
  assert.deepEqual([held.audit[0].action, held.namedIn.map(({ attrs }) => attrs)], ['created', [['host']]]);
  assert.ok(held.mails.some(({ subject }) => subject === 'Welcome'));
  assert.doesNotMatch(JSON.stringify(held), /secret|example\.org\/key|Bystander|userPassword/);

  const [before, bobs] = [await everything(), await exported('bbystander')];
  assert.match(await person(1, 'alovelace', '--erase'), /2 requests about them, 1 still waiting[^]*Nothing was erased/);
  assert.equal(await everything(), before);

  assert.match(await person(0, 'alovelace', '--erase', '--yes'), /1 waiting request of others[^]*Erased\.\n$/);
  // Bob's request names her as its host, which the command has said.
  assert.doesNotMatch(await everything(), /ada@|\bLovelace|"account":"alovelace"|her life/);
  assert.deepEqual(await exported('bbystander'), bobs);
  assert.equal((await call('GET', '/api/comptes', { as: 'alovelace:a chosen secret' })).status, 401);
  assert.match(await person(0, 'ada@example.org', '--erase'), /^There is nothing to erase/);
});

test('on an LDAP server the entry stays, and a moderator’s name leaves the records of others', async (t) => {
  const twin =
    'dn: uid=twin,ou=people,dc=example,dc=org\nobjectClass: inetOrgPerson\nuid: twin\ncn: T\nsn: T\nmail: sam@example.org';
  const slapd = await startSlapd({ ldif: `${campusLdif}\n\n${twin}` });
  t.after(slapd.close);
  const { person, everything, call } = await startSite(t, slapd.config);
  assert.match(await person(1, 'sam@example.org'), /Several accounts have sam@example\.org: (sam, twin|twin, sam)/);

  assert.match(
    await person(0, 'cora', '--erase', '--yes'),
    /2 decisions in other requests[^]*This stays:\n {2}their account uid=cora/,
  );
  assert.doesNotMatch(await everything(), /\bcora\b/i);
  const { events } = (await call('GET', '/api/audit?account=alovelace', { as: 'cora' })).body;
  assert.deepEqual([events[0].action, events[0].author], ['created', { id: '[erased]' }]);
});

test('a folder without a store is no proof that nothing is held', async (t) => {
  const cwd = temporaryFolder({ 'comptex.config.mjs': configWith({}) });
  assert.match(await outputOf(t, 1, 'person', 'ada', { cwd }), /There is no store in/);
});

test('it finds a rejected request about an account, and takes no family name for a login', async (t) => {
  const { call, person, exported, everything } = await startSite(t);
  const namesake = named('Zoe', 'Sam');
  const send = async (path, body, as?) => (await call('PUT', `/api/comptes/${path}`, { as, body })).body.id;
  await send(`${await send('new/guest', { ...namesake, userPassword: 'a chosen secret' })}/moderate`, namesake, 'cora');
  await send(`${await send('new/edit', { sponsor: 'sam' }, 'mia')}/edited`, { sponsor: 'sam' }, 'cora');
  const id = await send('new/edit', { sponsor: 'lea' }, 'sam');
  await call('DELETE', `/api/comptes/${id}/edited`, { as: 'cora', body: { comment: 'A private remark.' } });

  const { requests, auditMentions, namedByAccounts } = await exported('sam');
  assert.deepEqual(
    [requests.map(({ history }) => history.at(-1).comment), auditMentions, namedByAccounts],
    [['A private remark.'], [], ['mia']],
  );
  assert.deepEqual((await exported('lea')).account.groups, ['cn=moderators-law,ou=groups,dc=example,dc=org']);
  assert.match(await person(0, 'sam', '--erase', '--yes'), /This stays:[^]*their login in 1 other account/);
  assert.doesNotMatch(await everything(), /private remark|Sam Example/);
  assert.match(await everything(), /"sn":\{"from":\[\],"to":\["Sam"\]\}/);
});

test('a reminder about several guests still leaves after the erasure of one', async (t) => {
  const { person, store } = await startSite(t);
  const mail = aMail({ to: ['sam@example.org'], text: 'Gone Guest (gguest)\nBob Bystander (bbystander)' });
  const [waiting, givenUp] = [inSeconds(3600), null].map((due) =>
    outboxOnlyRequest(randomUUID(), [{ mail, attempts: 1, due }]),
  );
  await insertAll(store, [waiting, givenUp]);
  assert.match(
    await person(0, 'gguest', '--erase', '--yes'),
    /1 mail to or about them\nThis stays:\n.* 1 mail to others/,
  );
  assert.deepEqual([(await store.get(waiting.id)).outbox, await store.get(givenUp.id)], [waiting.outbox, undefined]);
});
