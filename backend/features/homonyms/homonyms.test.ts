import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { actions } from '../../all-actions.ts';
import { member, startSite } from '../../actions/testing/site.ts';
import { byDepartment } from '../../testing/campus.ts';

const optional = { optional: true };
const attrs = {
  givenName: {},
  sn: {},
  birthName: optional,
  birthDay: { uiType: 'date', ...optional },
  mail: optional,
  sponsorMail: optional,
  title: optional,
  endDate: { uiType: 'date', ...optional },
  departmentNumber: {},
  userPassword: { uiType: 'newPassword', ...optional },
};
const duplicate = { uiType: 'homonym', ...optional };
const moderated = { ...attrs, userPassword: { hidden: true }, employeeNumber: { hidden: true }, duplicate };
const create = actions.chain([actions.genLogin, actions.createCompte]);
let crashes = 0;

function crashOnce(req, { v }) {
  if (v.title === 'crash' && crashes++ % 2 === 0) throw new Error('Crash');
  return { v };
}

const steps = {
  ask: { initialStep: true, attrs, next: 'moderate' },
  moderate: { acls: byDepartment, attrs: moderated, action_post: create },
  'moderate:first': {
    acls: byDepartment,
    attrs: { ...attrs, checks: { uiType: 'tab', title: 'Checks', properties: { duplicate } } },
    next: 'second',
  },
  second: {
    acls: byDepartment,
    attrs: { ...moderated, duplicate: { ...duplicate, readOnly: true } },
    action_post: create,
  },
  open: { initialStep: true, attrs: { ...attrs, duplicate }, action_post: create },
  fieldless: { initialStep: true, acls: byDepartment, attrs },
  hidden: { initialStep: true, acls: byDepartment, attrs: { ...attrs, duplicate: { ...duplicate, hidden: true } } },
  'hidden-tab': {
    initialStep: true,
    acls: byDepartment,
    attrs: { ...attrs, checks: { uiType: 'tab', title: 'Checks', hidden: true, properties: { duplicate } } },
  },
  narrow: { initialStep: true, acls: byDepartment, search_filter: '(!(uid=elo))', attrs: moderated },
  safe: {
    initialStep: true,
    attrs,
    action_post: actions.chain([actions.createCompteSafe, crashOnce]),
    next: (v) => (v.needsModeration ? 'moderate' : null),
  },
};

const born = (day, ...more) => ({ businessCategory: [`{BORN}${day}`, ...more] });
const ldif = [
  member('elo', 'law', {
    givenName: 'Éloïse',
    sn: 'Dvořák',
    cn: 'Éloïse Dvořák',
    title: 'Reader',
    employeeNumber: '1',
    ...born('1981-04-01', '{NEE}Le Gall'),
  }),
  member('twin', 'law', {
    givenName: 'Marc',
    sn: 'Dvořák',
    mail: ['m@example.org', 'family@example.org'],
    ...born('1981-04-01'),
  }),
  member('far', 'maths', { givenName: 'Far', sn: 'Away', mail: 'far@example.org' }),
  member('kim', 'law', { givenName: 'Kim', sn: 'Old', mail: 'kim@example.org', title: 'Reader' }),
].join('');

const eloise = { givenName: 'eloise', sn: 'DVORAK', birthDay: '1981-04-01' };

for (const adapter of ['embedded', 'slapd']) {
  describe(`duplicates: ${adapter}`, () => {
    let site;
    before(async () => (site = await startSite(adapter, ldif, steps)));
    after(() => site.close());

    const put = (path, v, as, headers) =>
      site.call('PUT', `/api/comptes/${path}`, { as, headers, body: { departmentNumber: 'law', ...v } });
    const ask = async (v) => (await put('new/ask', v)).body.id;
    const list = (path, as, body = {}) => site.call('POST', `/api/homonymes/${path}`, { as, body });
    const found = async (id, body) =>
      (await list(`${id}/moderate`, 'lea', body)).body.map(({ uid, reasons }) => `${uid} ${reasons}`);
    const count = async () => (await site.people.search('(uid=*)', [])).people.length;

    test('matches on an address, on names and birth date, or on names alone, best first', async () => {
      const id = await ask(eloise);
      for (const [edits, expected] of [
        [{}, ['elo names']],
        [{ givenName: 'Dvorak', sn: 'Eloise' }, ['elo names']],
        [{ sn: 'Le-Gall' }, ['elo names']],
        [{ sn: 'Other', birthName: 'Legall' }, ['elo names']],
        [{ birthDay: '1981-04-02' }, []],
        [{ birthDay: '' }, ['elo namesake']],
        [{ birthDay: '', givenName: 'Dvorak', sn: 'Eloise' }, ['elo namesake']],
        [{ birthDay: '1981-0' }, ['elo names']],
        [{ mail: 'FAMILY@example.org' }, ['elo names', 'twin mail']],
        [{ givenName: 'Marc', mail: 'm@example.org' }, ['twin names,mail']],
        [{ sn: 'Other', mail: '*' }, []],
        [{ sn: 'Other', mail: { $ne: '' } }, []],
        [{ sn: 'Other', sponsorMail: 'kim@example.org' }, []],
      ]) {
        assert.deepEqual(await found(id, edits), expected, JSON.stringify(edits));
      }
    });

    test('shows what the step shows, to its moderators alone', async () => {
      const id = await ask(eloise);
      const v = {
        givenName: 'Éloïse',
        sn: 'Dvořák',
        birthName: 'Le Gall',
        birthDay: '1981-04-01',
        mail: null,
        title: 'Reader',
        endDate: null,
        departmentNumber: 'law',
      };
      assert.deepEqual((await list(`${id}/moderate`, 'lea')).body, [
        { uid: 'elo', name: 'Éloïse Dvořák', reasons: ['names'], v },
      ]);
      const statuses = [];
      for (const as of [undefined, 'kim', 'max']) statuses.push((await list(`${id}/moderate`, as)).status);
      assert.deepEqual(statuses, [401, 403, 403]);
      assert.equal((await list('new/open', 'lea', eloise)).status, 403);
      assert.deepEqual(await found(id, { sn: 'Other', mail: 'far@example.org' }), []);
    });

    test('answers only on a step that shows the field', async () => {
      const statuses = [];
      for (const step of ['fieldless', 'hidden', 'hidden-tab', 'narrow'])
        statuses.push((await list(`new/${step}`, 'lea', eloise)).status);
      assert.deepEqual(statuses, [403, 403, 403, 200]);
      assert.equal((await list(`${await ask(eloise)}/moderate:first`, 'lea')).status, 200);
    });

    test('counts the duplicates that the ACLs or search_filter keep from the moderator', async () => {
      const id = await ask(eloise);
      for (const [path, edits, expected] of [
        [`${id}/moderate`, {}, [['elo'], null]],
        [`${id}/moderate`, { mail: 'far@example.org' }, [['elo'], '1']],
        ['new/narrow', { ...eloise, mail: 'far@example.org' }, [[], '2']],
      ]) {
        const { body, headers } = await list(path, 'lea', edits);
        assert.deepEqual([body.map(({ uid }) => uid), headers.get('Comptex-Out-Of-Reach')], expected);
      }
    });

    test('refuses an account that is no duplicate, is out of reach, or is chosen without ACLs', async () => {
      const [id, before] = [await ask(eloise), await count()];
      for (const [path, v] of [
        [`${id}/moderate`, { duplicate: 'kim' }],
        [`${id}/moderate`, { duplicate: 'far', mail: 'far@example.org' }],
        ['new/open', { duplicate: 'elo' }],
      ]) {
        const { status, body } = await put(path, { ...eloise, ...v }, 'lea');
        assert.deepEqual([status, body.attrName, body.code], [400, 'duplicate', 'notADuplicate']);
      }
      assert.equal(await count(), before);
    });

    test('“same person” updates the account, but blanks nothing and leaves its password', async () => {
      const v = { givenName: 'Kim', sn: 'New', mail: 'kim@example.org' };
      const [id, before] = [await ask({ ...v, title: 'Wrong', userPassword: 'applicant-password' }), await count()];
      const { body } = await put(`${id}/moderate`, { ...v, title: '', duplicate: 'kim' }, 'lea');
      assert.deepEqual([body.login, body.existingAccount, body.changed], ['kim', true, ['sn']]);
      assert.deepEqual(await site.valuesOf('kim', 'sn', 'title'), { sn: 'New', title: 'Reader' });
      assert.ok(await site.people.authenticate('kim', 'kim-password', []));
      assert.equal(await count(), before);
    });

    test('“same person” extends an account, and never shortens one', async () => {
      const v = { givenName: 'Kim', sn: 'New', mail: 'kim@example.org' };
      async function endAfter(endDate) {
        await put(`${await ask(v)}/moderate`, { ...v, endDate, duplicate: 'kim' }, 'lea');
        return (await site.valuesOf('kim', 'endDate')).endDate;
      }
      assert.equal(await endAfter('2031-01-01'), undefined);
      await site.people.update('kim', { endDate: '2030-01-01' });
      assert.deepEqual([await endAfter('2029-01-01'), await endAfter('2031-01-01')], ['2030-01-01', '2031-01-01']);
    });

    test('of one person’s requests at once, one makes the account', async () => {
      const v = { givenName: 'Ty', sn: 'Rush', mail: 'ty@example.org' };
      const answers = await Promise.all([1, 2, 3, 4, 5].map(() => put('new/safe', v)));
      assert.deepEqual(answers.map(({ body }) => body.login ?? body.step).sort(), [
        ...Array(4).fill('moderate'),
        'trush',
      ]);
    });

    test('the choice holds until a later step makes the account', async () => {
      const v = { givenName: 'Kim', sn: 'Newer', mail: 'kim@example.org' };
      const id = await ask(v);
      await put(`${id}/moderate:first`, { ...v, duplicate: 'kim' }, 'lea');
      assert.equal((await put(`${id}/second`, { ...v, duplicate: 'elo' }, 'lea')).body.login, 'kim');
    });

    test('“someone else” makes a new account', async () => {
      const v = { givenName: 'Lou', sn: 'Dvořák', mail: 'family@example.org' };
      const { body } = await put(`${await ask(v)}/moderate`, v, 'lea');
      assert.deepEqual([body.login, body.existingAccount], ['ldvorak', undefined]);
    });

    test('createCompteSafe makes the account, or leaves it to a moderator', async () => {
      const v = { givenName: 'Noé', sn: 'Fresh', birthDay: '1990-01-02' };
      const made = (await put('new/safe', v)).body;
      assert.deepEqual([made.login, made.step], ['nfresh', undefined]);
      const before = await count();
      for (const again of [
        { ...v, givenName: 'Noe' },
        { givenName: 'A', sn: 'B', mail: 'far@example.org' },
      ]) {
        const { body } = await put('new/safe', again);
        assert.deepEqual([body.login, body.step], [undefined, 'moderate']);
      }
      assert.equal(await count(), before);
    });

    test('a request that is tried again is no duplicate of the account that it made', async () => {
      const v = { givenName: 'Ro', sn: 'Retry', mail: 'ro@example.org', title: 'crash' };
      const send = () => put('new/safe', v, undefined, { 'Idempotency-Key': 'the-same-key' });
      assert.equal((await send()).status, 500);
      const { body } = await send();
      assert.deepEqual([body.login, body.step], ['rretry', undefined]);
    });
  });
}
