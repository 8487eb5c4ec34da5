// What a moderator is told, and what their answer does.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { member, startSite } from '../../actions/testing/site.ts';
import { actions_pre } from '../../all-actions-pre.ts';
import { actions } from '../../all-actions.ts';
import { LockError } from '../../directory/shared-lock.ts';
import { byDepartment } from '../../testing/campus.ts';

const optional = { optional: true };
const day = { uiType: 'date', ...optional };
const attrs = {
  givenName: optional,
  sn: optional,
  mail: optional,
  title: optional,
  birthDay: day,
  endDate: day,
  departmentNumber: {},
};
const asking = { ...attrs, employeeType: { hidden: true }, duplicate: { uiType: 'homonym' } };
const withFullName = (_req, { v }) => ({ v: { ...v, cn: `${v.sn} ${v.givenName}` } });
const editing = { initialStep: true, attrs: { uid: { readOnly: true }, ...attrs }, action_post: actions.modifyAccount };

const steps = {
  ask: { initialStep: true, attrs, next: 'moderate' },
  moderate: {
    acls: byDepartment,
    labels: { title: '<b>Guest</b>' },
    attrs: asking,
    action_post: actions.chain([withFullName, actions.createCompte]),
  },
  direct: {
    initialStep: true,
    acls: byDepartment,
    attrs: asking,
    action_post: actions.createCompteSafe,
    next: 'moderate',
  },
  choose: { initialStep: true, acls: byDepartment, attrs: asking, next: 'make' },
  make: {
    acls: byDepartment,
    attrs,
    action_post: actions.chain([actions.createCompte, (_req, { v }) => ({ v, response: { title: v.title } })]),
  },
  ...Object.fromEntries(
    Object.entries({ plain: undefined, hidden: { hidden: true }, masked: { ...day, toUser: () => '…' } }).map(
      ([name, endDate]) => [
        `end-${name}`,
        {
          initialStep: true,
          acls: byDepartment,
          attrs: { sn: optional, duplicate: asking.duplicate, ...(endDate && { endDate }) },
        },
      ],
    ),
  ),
  open: { initialStep: true, attrs: asking },
  safe: { initialStep: true, attrs, action_post: actions.createCompteSafe, next: 'moderate' },
  edit: { ...editing, acls: byDepartment, action_pre: actions_pre.getExistingUser },
  own: { ...editing, action_pre: actions_pre.openAccount((_v, req) => req.user?.id) },
  busy: { initialStep: true, action_post: () => Promise.reject(new LockError('Too long')) },
};

const named = (uid, givenName, sn, lines = {}, department = 'law') =>
  member(uid, department, { givenName, sn, cn: `${givenName} ${sn}`, mail: `${uid}@example.org`, ...lines });
const ldif = [
  named('elo', 'Éloïse', 'Dvořák'),
  named('amelie', 'Amélie', 'Öztürk', { title: 'Maîtresse de conférences', businessCategory: '{BORN}1980-01-02' }),
  named('ada', 'Ada', 'Married', { title: 'Reader' }),
  named('perm', 'Per', 'Manent'),
  named('far', 'Far', 'Away', { mail: ['far@example.org', 'maths@example.org'] }, 'maths'),
  named('una', 'Una', 'Sure'),
  named('lee', 'Lee', 'Later'),
  ...Array.from({ length: 12 }, (_, n) => named(`wang${n}`, 'Wei', 'Wang')),
].join('');

for (const adapter of ['embedded', 'slapd']) {
  describe(`one person, one account: ${adapter}`, () => {
    let site;
    before(async () => (site = await startSite(adapter, ldif, steps)));
    after(() => site.close());

    const put = (path, v, as = 'lea', headers = {}) =>
      site.call('PUT', `/api/comptes/${path}`, { as, headers, body: { departmentNumber: 'law', ...v } });
    const ask = async (v) => (await put('new/ask', v)).body.id;
    const look = async (id, body = {}) =>
      (await site.call('POST', `/api/duplicates/${id}/moderate`, { as: 'lea', body })).body;
    const approve = async (v, answers) => (await put(`${await ask(v)}/moderate`, { ...v, ...answers })).body;
    const count = async (sn) => (await site.people.search(`(sn=${sn})`, [])).people.length;

    test('“Dvorak Eloise” is a namesake of an account without a birth date, which holds nothing back', async () => {
      const v = { givenName: 'Dvorak', sn: 'Eloise', birthDay: '1981-04-01' };
      const { accounts } = await look(await ask(v));
      assert.deepEqual(
        accounts.map(({ uid, reasons, keeps }) => [uid, reasons, keeps]),
        [['elo', ['namesake'], ['departmentNumber', 'givenName', 'sn']]],
      );
      assert.equal((await approve(v, { $shown: [] })).code, 'unseenDuplicate');
      assert.equal((await put('new/safe', v)).body.login, 'deloise');
    });

    test('says what it compared', async () => {
      const id = await ask({});
      for (const [v, expected] of [
        [{}, []],
        [{ givenName: 'No' }, []],
        [{ mail: 'no@example.org' }, ['mail']],
        [{ sn: 'Body', mail: 'no@example.org' }, ['mail', 'namesake']],
        [{ sn: 'Body', birthDay: '1990-01-01' }, ['names', 'namesake']],
      ]) {
        const { compared, incomplete } = await look(id, v);
        assert.deepEqual([compared, incomplete], [expected, false]);
      }
    });

    test('of two requests that were both opened, the second is stopped until its duplicate was shown', async () => {
      const v = { givenName: 'Two', sn: 'Tabs', mail: 'tabs@example.org' };
      const [first, second] = [await ask(v), await ask(v)];
      const { login } = (await put(`${first}/moderate`, { ...v, $shown: [] })).body;
      const { status, body } = await put(`${second}/moderate`, { ...v, $shown: [] });
      assert.deepEqual([status, body.errors[0].attrName, body.errors[0].code], [400, 'duplicate', 'unseenDuplicate']);
      assert.equal((await put(`${first}/moderate`, { ...v, $shown: [] })).body.code, 'decided');
      // A choice that the request came with is no proof that anyone has looked.
      assert.equal((await put(`${second}/moderate`, { ...v, duplicate: login, $shown: [] })).status, 400);
      assert.equal(await count('Tabs'), 1);

      assert.equal((await put(`${second}/moderate`, { ...v, $shown: [login] })).status, 200);
      await approve(v, {});
      assert.equal(await count('Tabs'), 3);
    });

    test('duplicates that are out of reach, or beyond the tenth, are answered by their number', async () => {
      const v = { givenName: 'Wei', sn: 'Wang', mail: 'far@example.org' };
      const { accounts, outOfReach, more } = await look(await ask(v));
      assert.deepEqual([accounts.length, outOfReach, more], [10, 1, 2]);
      const $shown = accounts.map(({ uid }) => uid);
      assert.equal((await approve(v, { $shown, $unlisted: 2 })).code, 'unseenDuplicate');
      assert.equal((await approve(v, { $shown, $unlisted: 3 })).success, true);
    });

    test('a hook takes the lock that its decision holds; a public step tells nothing; a long wait is a 503', async () => {
      const v = { givenName: 'Re', sn: 'Entrant', mail: 're@example.org', $shown: [] };
      assert.equal((await put('new/direct', v)).body.login, 'rentrant');
      assert.equal((await put('new/direct', v)).body.code, 'unseenDuplicate');
      assert.equal((await put('new/open', v)).status, 200);
      const { status, body } = await put('new/busy', {});
      assert.deepEqual([status, body.code], [503, 'personBusy']);
    });

    test('answers that make no sense are refused', async () => {
      for (const answers of [
        { $shown: 'elo' },
        { $shown: [], $unlisted: -1 },
        { $merge: { sn: 'both' } },
        { $merge: { snn: 'account' } },
        { $merge: { employeeType: 'account' } },
      ]) {
        assert.equal((await approve({ sn: 'Odd' }, answers)).code, 'badDuplicateAnswers', JSON.stringify(answers));
      }
    });

    test('shows the waiting requests of the same person, and only counts those of other moderators', async () => {
      const v = { givenName: 'Ana', sn: 'Garcia', mail: 'ana@example.org' };
      const id = await ask(v);
      const byMail = await ask({ givenName: 'A', sn: 'G', mail: 'ANA@example.org' });
      const byName = await ask({ givenName: 'Ana María', sn: 'García López' });
      await ask({ ...v, departmentNumber: 'maths' });
      await ask({ givenName: 'Anabel', sn: 'Garcia', title: v.mail });

      const { waiting, waitingElsewhere } = await look(id);
      assert.deepEqual(
        waiting.map((one) => [one.id, one.name, one.title, one.reasons, new URL(one.url).pathname]),
        [
          [byMail, 'A G', 'Guest', ['mail'], `/moderate/${byMail}`],
          [byName, 'Ana María García López', 'Guest', ['namesake'], `/moderate/${byName}`],
        ],
      );
      assert.equal(waitingElsewhere, 1);
      assert.ok((await look(byName)).waiting.some((one) => one.id === id));
    });

    test('a merge keeps the account’s value where only case, accents or order differ', async () => {
      const held = () => site.valuesOf('amelie', 'givenName', 'sn', 'cn', 'mail', 'title');
      const before = await held();
      const others = { mail: 'AMELIE@example.org', title: 'MAITRESSE DE CONFERENCES' };
      for (const names of [
        { givenName: 'amelie', sn: 'OZTURK,' },
        { givenName: 'OZTURK', sn: 'amelie' },
      ]) {
        const { changed, kept } = await approve({ ...names, ...others }, { duplicate: 'amelie' });
        assert.deepEqual([changed, kept.sort()], [[], ['cn', 'givenName', 'mail', 'sn', 'title']]);
        assert.deepEqual(await held(), before);
      }
      const { changed } = await approve({ ...before, birthDay: '1980-02-01' }, { duplicate: 'amelie' });
      assert.deepEqual(changed, ['birthDay']);
    });

    test('the moderator chooses field by field, and the full name follows', async () => {
      const v = { givenName: 'ADA', sn: 'Born', mail: 'ada@example.org', title: 'Professor' };
      await approve(v, { duplicate: 'ada', $merge: { sn: 'account', givenName: 'request' } });
      assert.deepEqual(await site.valuesOf('ada', 'givenName', 'sn', 'cn', 'title'), {
        givenName: 'ADA',
        sn: 'Married',
        cn: 'ADA Married',
        title: 'Professor',
      });
    });

    test('a later step’s edit outdates the choice for that attr alone, and hooks get no value that was left out', async () => {
      const v = { givenName: 'Lee', sn: 'Later', mail: 'typo@example.org', title: 'Reader' };
      const { id } = (
        await put('new/choose', { ...v, duplicate: 'lee', $merge: { mail: 'account', title: 'account' } })
      ).body;
      const { changed, title } = (await put(`${id}/make`, { ...v, mail: 'right@example.org' })).body;
      assert.deepEqual([changed, title], [['mail'], undefined]);
    });

    test('only an explicit choice gives an account an end, or an earlier one', async () => {
      async function endAfter(endDate, $merge) {
        await approve({ givenName: 'Per', sn: 'Manent', endDate }, { duplicate: 'perm', $merge });
        return (await site.valuesOf('perm', 'endDate')).endDate;
      }
      assert.equal(await endAfter('2031-01-01'), undefined);
      assert.equal(await endAfter('2031-01-01', { endDate: 'request' }), '2031-01-01');
      assert.equal(await endAfter('2030-01-01'), '2031-01-01');
      assert.equal(await endAfter('2032-01-01', { endDate: 'account' }), '2031-01-01');
      assert.equal(await endAfter('2030-01-01', { endDate: 'request' }), '2030-01-01');
    });

    test('an account’s end is told also where the form has none, unless the step hides or masks it', async () => {
      await site.people.create({ uid: 'ending', sn: 'Ending', departmentNumber: 'law', endDate: '2031-01-01' });
      async function endAt(step) {
        const { body } = await site.call('POST', `/api/duplicates/new/end-${step}`, {
          as: 'lea',
          body: { sn: 'Ending' },
        });
        return body.accounts[0].end;
      }
      assert.deepEqual(await Promise.all(['plain', 'hidden', 'masked'].map(endAt)), [
        '2031-01-01',
        undefined,
        undefined,
      ]);
    });

    test('someone else’s address is saved only after a yes, and its account is named only to its managers', async () => {
      const mailOfUna = async () => (await site.valuesOf('una', 'mail')).mail;
      const save = (path, as, mail, headers?) => put(path, { mail }, as, { 'Comptex-Edited': '["mail"]', ...headers });
      for (const [path, as, mail, words] of [
        ['new/edit?uid=una', 'lea', 'Elo@example.org', /^The account elo already has the address elo@/],
        ['new/edit?uid=una', 'lea', 'maths@example.org', /^Another account already has/],
        ['new/own', 'una', 'elo@example.org', /^Another account already has/],
      ]) {
        const { status, body } = await save(path, as, mail);
        assert.deepEqual([status, body.code, await mailOfUna()], [409, 'confirmationNeeded', 'una@example.org']);
        assert.match(body.confirmation.text, words);
      }

      const { token } = (await save('new/own', 'una', 'elo@example.org')).body.confirmation;
      assert.equal((await save('new/own', 'una', 'far@example.org', { 'Comptex-Confirmed': token })).status, 409);
      await save('new/own', 'una', 'elo@example.org', { 'Comptex-Confirmed': token });
      assert.equal(await mailOfUna(), 'elo@example.org');
      for (const mail of ['ELO@example.org', 'free@example.org'])
        assert.equal((await save('new/own', 'una', mail)).status, 200);

      const byProgram = await put('new/edit?uid=una', { mail: 'elo@example.org' });
      assert.deepEqual([byProgram.status, await mailOfUna()], [200, 'elo@example.org']);
      assert.match(byProgram.body.addressWarning, /^The account elo already has/);
    });
  });
}
