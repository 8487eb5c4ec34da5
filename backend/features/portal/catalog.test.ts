import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ldapConfigSchema, openPeople } from '../../directory/open.ts';
import { startApp } from '../../testing/app.ts';
import { campusLdif, central, startCampus, temporaryFolder } from '../../testing/campus.ts';
import { startSlapd } from '../../testing/slapd.ts';
import { createAudienceTest } from './audience.ts';

const open = { initialStep: true };
const listPath = '/api/steps/loggedUserInitialSteps';
const audiences = {
  guests: { guest: true },
  members: { guest: false },
  byGroup: { group: ['moderators-law', 'cn=central,ou=groups,dc=example,dc=org'] },
  byValue: { attribute: 'DEPARTMENTNUMBER', value: ['Maths', 'music'] },
  byPattern: { attribute: 'mail', pattern: 'm.a@.*|ora@example.org' },
  both: { group: 'moderators-maths', attribute: 'departmentNumber', value: 'maths' },
  either: [{ guest: true }, { attribute: 'uid', value: 'sam' }],
  absent: [{ attribute: 'roomNumber' }, { attribute: 'noSuchAttribute' }, { group: 'no such group' }],
};

for (const directory of ['the embedded directory', 'slapd', 'slapd with memberOf']) {
  test(`a context shows each entry to its audience, in its own order, on ${directory}`, async (t) => {
    const slapd =
      directory.startsWith('slapd') &&
      (await startSlapd({ ldif: campusLdif, memberOf: directory.includes('memberOf') }));
    const names = ['all', 'restricted', ...Object.keys(audiences)];
    const steps = {
      ...Object.fromEntries(names.toReversed().map((name) => [name, open])),
      other: open,
      restricted: { ...open, acls: central },
    };
    const shown = Object.entries(audiences).map(([step, show]) => ({ step, show }));
    const contexts = { page: ['all', { step: 'restricted', show: { guest: false } }, ...shown] };
    const site = await startCampus(t, { steps, contexts, ...(slapd && { ldap: slapd.config }) });
    if (slapd) t.after(slapd.close);

    for (const [as, expected] of [
      [undefined, 'all guests either'],
      ['lea', 'all members byGroup'],
      ['cora', 'all restricted members byGroup'],
      ['max', 'all members byValue both'],
      ['mia', 'all members byValue byPattern'],
      ['sam', 'all members either'],
    ]) {
      const { body } = await site.call('GET', `${listPath}?context=page`, { as });
      assert.equal(body.map(({ stepName }) => stepName).join(' '), expected, as);
    }
    // Showing is not a right, and hiding takes none away.
    assert.equal((await site.call('GET', '/api/comptes/new/restricted', { as: 'sam' })).status, 403);
    assert.equal((await site.call('GET', '/api/comptes/new/byGroup', { as: 'sam' })).status, 200);
  });
}

test('someone of another institution has their sign-in attributes, and nothing of a local namesake', async (t) => {
  const folder = temporaryFolder({ 'campus.ldif': campusLdif });
  const people = await openPeople(ldapConfigSchema.parse({ seed: 'campus.ldif' }), {
    configDir: folder,
    dataDir: folder,
  });
  t.after(() => people.directory.close());
  const isIn = createAudienceTest(people, { id: 'lea', attributes: { 'urn:example:Role': ['staff', 'member'] } });
  assert.equal(await isIn({ attribute: 'urn:example:role', value: 'member' }), true);
  assert.equal(await isIn([{ group: 'moderators-law' }, { attribute: 'departmentNumber' }, { guest: true }]), false);
});

test('an unknown context is a 404 that names it', async (t) => {
  const site = await startCampus(t, { steps: { open }, contexts: { page: ['open'] } });
  for (const name of ['pages', 'constructor']) {
    const { status, body } = await site.call('GET', `${listPath}?context=${name}`);
    assert.deepEqual([status, body.error], [404, `There is no context named "${name}".`]);
  }
});

test('a step about a person says which parameter takes their login', async (t) => {
  const attrs = { sn: {}, uid: { uiType: 'queryParamForActionPre', title: 'Who' } };
  const steps = { manage: { ...open, attrs, acls: central, action_pre: () => assert.fail('ran') } };
  const site = await startCampus(t, { steps, translations: { fr: { Who: 'Qui' } } });
  const { body } = await site.call('GET', listPath, { as: 'cora', headers: { 'Accept-Language': 'fr' } });
  assert.deepEqual(body[0].person, { name: 'uid', title: 'Qui' });
});

test('a wrong context stops the start, and says where', async () => {
  const steps = { guest: open, later: {}, unlisted: { ...open, labels: { title_in_list: '' } } };
  const shown = (show) => [{ step: 'guest', show }];
  for (const [page, expected] of [
    ['guest', /contexts\.page: expected a list of steps/],
    [['gueste'], /contexts\.page\.0: there is no step named "gueste"\. Did you mean "guest"\?/],
    [['guest', 'later'], /contexts\.page\.1: "later" is not an initial step/],
    [['unlisted'], /empty title_in_list/],
    [['guest', { step: 'guest' }], /contexts\.page\.1: "guest" is listed twice/],
    [shown({ groupe: 'staff' }), /groupe.*Did you mean "group"/],
    [shown({ group: undefined }), /expected guest, group or attribute/],
    [shown({ group: 'staff', value: 'x' }), /expected attribute beside/],
    [shown({ guest: true, group: 'staff' }), /a guest has no group/],
    [shown({ attribute: 'mail', pattern: 'a)|(b' }), /pattern: Invalid regular expression/],
  ]) {
    await assert.rejects(startApp({ steps, contexts: { page } }), expected);
  }
});
