import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import fc from 'fast-check';
import { adapters, branch, openOnSlapd, person, root } from '../directory/testing/sites.ts';
import { ServiceDownError } from '../errors.ts';
import { actions } from '../all-actions.ts';
import { preferredLogin } from './login.ts';
import { templatesOf } from '../hook-tags.ts';

const approve = actions.chain([actions.genLogin, actions.createCompte]);
const request = (people, more = {}) => ({ people, lang: 'en', translate: (text) => text, ...more });
const sv = (v, id = crypto.randomUUID()) => ({ id, step: 'moderate', v, history: [] });

test('a login is initials and family name, in ASCII', () => {
  for (const [givenName, sn, login] of [
    ['Thị Minh', 'Nguyễn', 'tmnguyen'],
    ['Jean-Pierre', 'Dvořák', 'jpdvorak'],
    ['Éloïse'.normalize('NFD'), 'Cœur', 'ecoeur'],
    ['Anna', 'van der Biest', 'avanderbie'],
    ['Awa', 'N’Diaye', 'andiaye'],
    ['Øystein', 'Đorđević', 'odordevic'],
    ['Łucja', 'Weiß', 'lweiss'],
    ['Иван', 'Петров', 'ipetrov'],
    ['明', '王', 'mwang'],
    ['A B C D E', 'Long', 'abclong'],
    ['Jo 🙂', 'Doe, (ext)*', 'jdoeext'],
    ['Sukarno', '', 'sukarno'],
    ['', '***', 'user'],
  ]) {
    assert.equal(preferredLogin({ givenName, sn }), login);
  }
  const name = fc.string({ unit: 'grapheme' });
  const isPlain = (givenName, sn) => /^[a-z]{1,10}$/.test(preferredLogin({ givenName, sn }));
  fc.assert(fc.property(name, name, isPlain), { seed: 1, numRuns: 500 });
});

for (const [adapter, open] of Object.entries(adapters)) {
  describe(`accounts: ${adapter}`, () => {
    let site, people, req;
    before(async () => {
      site = await open(person('JDoe') + branch('former') + person('jdoe2', {}, `uid=jdoe2,ou=former,${root}`));
      ({ people } = site);
      req = request(people);
    });
    after(() => site.close());

    const loginsOf = async (sn) => (await people.search(people.attrFilter('sn', sn), [])).people.map(({ id }) => id);

    test('makes an account that can sign in, with names as typed and a login that no branch has', async () => {
      const names = { givenName: 'Jörg', sn: 'Döe' };
      const { v, response } = await approve(req, sv({ ...names, reason: 'Visit', userPassword: 'long enough' }));
      assert.deepEqual([response, v.uid, v.reason], [{ login: 'jdoe3' }, 'jdoe3', 'Visit']);
      assert.deepEqual((await people.authenticate('jdoe3', 'long enough', ['givenName', 'sn'])).v, names);
    });

    test('30 approvals at once that want one login give 30 accounts', async () => {
      const v = { givenName: 'Max', sn: 'Vandenberghe' };
      const results = await Promise.all(Array.from({ length: 30 }, () => approve(req, sv(v))));
      const logins = results.map(({ response }) => response.login);
      assert.deepEqual((await loginsOf(v.sn)).sort(), logins.toSorted());
      assert.ok(logins.includes('mvandenber') && logins.includes('mvandenbe2'));
      for (const login of logins) assert.match(login, /^mvan[a-z\d]{6}$/);
    });

    test('trying again makes no second account, even with a corrected name', async () => {
      await approve(req, sv({ givenName: 'Al', sn: 'Smiht' }, 'again'));
      const { v, response } = await approve(req, sv({ givenName: 'Al', sn: 'Smith' }, 'again'));
      assert.deepEqual([response.login, v.uid], ['asmiht', 'asmiht']);
      assert.deepEqual([await loginsOf('Smith'), await loginsOf('Smiht')], [['asmiht'], []]);
    });

    test('tries of one request at once make one account, also when the plain logins are gone', async () => {
      const v = { givenName: 'Li', sn: 'Wang' };
      for (let i = 0; i < 9; i++) await approve(req, sv(v));
      const results = await Promise.all([0, 1, 2].map(() => approve(req, sv(v, 'at once'))));
      assert.equal(new Set(results.map(({ response }) => response.login)).size, 1);
      assert.equal((await loginsOf('Wang')).length, 10);
    });

    test('a generated login that was taken since gives way; a chosen one is a field error', async () => {
      const { v } = await actions.genLogin(req, sv({ givenName: 'Eva', sn: 'Late' }));
      assert.equal((await actions.createCompte(req, sv({ givenName: 'Eva', sn: 'Late' }))).v.uid, v.uid);
      assert.equal((await actions.createCompte(req, sv(v))).response.login, 'elate2');
      assert.equal((await approve(req, sv({ ...v, uid: 'eva' }))).response.login, 'eva');
      await assert.rejects(approve(req, sv({ ...v, uid: 'jdoe' })), ({ status, details }) => {
        assert.deepEqual([status, details.attrName, details.errors[0].code], [400, 'uid', 'valueTaken']);
        return true;
      });
    });

    test('an outage between the entry and its password is mended by the next try', async (t) => {
      const pending = sv({ givenName: 'Hal', sn: 'Half', userPassword: 'long enough' });
      for (const method of ['setPassword', 'remove']) {
        t.mock.method(people.directory, method, () => Promise.reject(new ServiceDownError('directory')), { times: 1 });
      }
      await assert.rejects(approve(req, pending), { name: 'ServiceDownError' });
      await approve(req, pending);
      assert.deepEqual(await loginsOf('Half'), ['hhalf']);
      assert.ok(await people.authenticate('hhalf', 'long enough', []));
    });
  });
}

test("a refused password is a field error that says why, in the person's language, and leaves no entry", async (t) => {
  const { people, close } = await openOnSlapd('');
  t.after(close);
  const pending = sv({ givenName: 'Jo', sn: 'Doe', userPassword: 'tiny' });
  const translate = (text) => (text === 'comptex.passwordRefused' ? 'Ours: {reason}' : text);
  for (const [more, message] of [
    [{}, /^This password is too short/],
    [{ lang: 'fr' }, /^Ce mot de passe est trop court/],
    [{ translate }, /^Ours: Password fails/],
  ]) {
    await assert.rejects(approve(request(people, more), pending), ({ status, details }) => {
      assert.deepEqual([status, details.attrName], [400, 'userPassword']);
      assert.match(details.errors[0].message, message);
      return true;
    });
    assert.deepEqual((await people.search('(uid=*)', [])).people, []);
  }
});

describe('chain', () => {
  test('hands v on, and merges responses', async () => {
    const count =
      (name) =>
      (_, { v }) => ({ v: { n: v.n + 1 }, response: { [name]: v.n, last: name } });
    const result = await actions.chain([count('a'), count('b'), (_, { v }) => ({ v })])({}, sv({ n: 0 }));
    assert.deepEqual(result, { v: { n: 2 }, response: { a: 0, b: 1, last: 'b' } });
  });

  test('names the mail templates of its hooks, at any depth', () => {
    const inner = actions.chain([actions.createCompte, actions.sendMail('b.html')]);
    assert.deepEqual(templatesOf(actions.chain([actions.sendMail('a.html'), inner])), ['a.html', 'b.html']);
  });

  test('stops at a hook that throws, and names one that is missing or answers nothing', async () => {
    const chained = actions.chain([() => Promise.reject('Forbidden'), () => assert.fail('ran')]);
    await assert.rejects(chained({}, sv({})), (error) => error === 'Forbidden');
    await assert.rejects(actions.chain([() => {}])({}, sv({})), /hook 1 must answer/);
    assert.throws(() => actions.chain([actions.genLogin, actions.misspelt]), /item 2 is undefined/);
  });
});

test('sendMail writes to v.mail unless told otherwise, and to nobody without an address', async () => {
  async function ordered(options, v) {
    const orders = [];
    assert.deepEqual(
      await actions.sendMail('done.html', options)({ mail: { send: (order) => orders.push(order) } }, sv(v)),
      { v },
    );
    return orders;
  }
  const v = { mail: 'jo@example.org', sponsor: 'ada@example.org' };
  const variables = { a: 1 };
  assert.deepEqual(await ordered({ variables }, v), [{ to: [v.mail], template: 'done.html', variables }]);
  assert.deepEqual((await ordered({ to: async ({ sponsor }) => [sponsor, ''] }, v))[0].to, [v.sponsor]);
  assert.deepEqual((await ordered({ to: 'desk@example.org' }, v))[0].to, ['desk@example.org']);
  assert.deepEqual(await ordered(undefined, {}), []);
  assert.throws(() => actions.sendMail(undefined), /expects a template/);
});
